#!/usr/bin/env python3
"""Print a Java program of about LINES lines, for measuring the time of checking.

Usage: python3 big_java.py LINES > Big.java
"""

import sys

HEADER = """\
interface Step { int next(int x); }
abstract class Base implements Step { protected int calls; }
"""

CLASS = """\
class Step{i} extends Base {{
    private final int[] cells = new int[{a}];
    private final Step rest = {rest};
    public int next(int x) {{
        int total;
        if (x % 2 == 0) total = {b}; else total = calls++;
        for (int k = 0; k < cells.length; k++) {{
            cells[k] = k * {b} + x;
            total = (total * 31 + cells[k]) % 1000003;
        }}
        switch (total % 3) {{
            case 0: total += ("item" + x).length(); break;
            case 1: total += (int) (x / {a}.0);
            default: total++;
        }}
        try {{ total += x / (total % {a}); }} catch (ArithmeticException zero) {{ total--; }}
        return rest == null ? total : rest.next(total);
    }}
}}

"""

FOOTER = """\
public class Big {{
    public static void main(String[] arguments) {{ System.out.println(new Step{last}().next(1)); }}
}}
"""


def generate(lines: int) -> str:
    count = max(1, lines // CLASS.count("\n"))
    classes = [
        CLASS.format(i=i, a=2 + i * 7 % 23, b=3 + i * 13 % 89, rest=f"new Step{i - 1}()" if i else "null")
        for i in range(count)
    ]
    return HEADER + "".join(classes) + FOOTER.format(last=count - 1)


if __name__ == "__main__":
    if len(sys.argv) != 2 or not sys.argv[1].isdecimal():
        sys.exit("usage: big_java.py LINES")
    sys.stdout.write(generate(int(sys.argv[1])))
