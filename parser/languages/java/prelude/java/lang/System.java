package java.lang;

import etape.ArrayCopy;
import etape.StandardInput;
import etape.StandardOutput;
import java.io.InputStream;
import java.io.PrintStream;

public final class System {
    public static final InputStream in = new StandardInput();
    public static final PrintStream out = new PrintStream(new StandardOutput(1));
    public static final PrintStream err = new PrintStream(new StandardOutput(2));

    private System() {}

    public static void arraycopy(Object from, int i, Object to, int j, int count) { ArrayCopy.run(from, i, to, j, count); }
    public static void exit(int code) { __exit(code); }
    public static void gc() { __collect(); }
    public static long currentTimeMillis() { return __clock(); }
    public static long nanoTime() { return (long) (__time() * 1e9); }
    public static String lineSeparator() { return "\n"; }
}
