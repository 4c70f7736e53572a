package etape;

/** A step of a regular expression, which leads to the next. */
final class RegexNode {
    /** An END closes an alternative of a GROUP. An ANCHOR is one of `^`, `$` and `\b`. */
    static final int SET = 0, GROUP = 1, END = 2, ANCHOR = 3;

    final int kind;
    RegexNode next;
    int least = 1, most = 1;
    boolean isLazy;
    /** Of a SET, the first and last character of each range. Of an ANCHOR, its sign. */
    String ranges;
    boolean isNegated;
    /** Of a GROUP, the first node of each alternative. */
    RegexNode[] alternatives = new RegexNode[0];
    /** Of an END. */
    RegexNode group;
    /** Of a GROUP while it matches: its turns, where this one began, and what the last captured. */
    int turns, turnStart, from = -1, to = -1;

    RegexNode(int kind, String ranges) {
        this.kind = kind;
        this.ranges = ranges;
    }

    boolean accepts(char unit) {
        for (int i = 0; i < ranges.length(); i += 2)
            if (unit >= ranges.charAt(i) && unit <= ranges.charAt(i + 1)) return !isNegated;
        return isNegated;
    }
}
