package etape;

/** What compiled code calls for literals, conversions and faults. The checker knows these names. */
public final class Support {
    /** Stands for Java's own message, which depends on how the two types are related. */
    public static final String UNKNOWN_STORE_MESSAGE = "arraycopy: an element does not fit the destination";
    /** Set while an exception is described for standard error, where that will do. */
    public static boolean isReporting;

    private Support() {}

    public static String literal(__text text) { return Utf8.decode(text, true).intern(); }

    public static String text_of(boolean value) { return value ? "true" : "false"; }
    public static String text_of(char value) { return String.valueOf(value); }
    public static String text_of(int value) { return Utf8.ascii(__int_to_string(value)); }
    public static String text_of(long value) { return Utf8.ascii(__long_to_string(value)); }
    public static String text_of(float value) { return Utf8.ascii(__single_to_decimal((double) value)); }
    public static String text_of(double value) { return Utf8.ascii(__float_to_decimal(value)); }
    public static String text_of(Object value) {
        String text = value == null ? null : value.toString();
        return text == null ? "null" : text;
    }

    public static String concatenate(String... parts) {
        int length = 0;
        for (String part : parts) length += part.length();
        char[] all = new char[length];
        int end = 0;
        for (String part : parts) {
            int count = part.length();
            part.getChars(0, count, all, end);
            end += count;
        }
        return new String(all);
    }

    public static boolean same_text(String value, String label) { return value.equals(label); }

    public static Boolean box(boolean value) { return Boolean.valueOf(value); }
    public static Character box(char value) { return Character.valueOf(value); }
    public static Byte box(byte value) { return Byte.valueOf(value); }
    public static Short box(short value) { return Short.valueOf(value); }
    public static Integer box(int value) { return Integer.valueOf(value); }
    public static Long box(long value) { return Long.valueOf(value); }
    public static Float box(float value) { return Float.valueOf(value); }
    public static Double box(double value) { return Double.valueOf(value); }

    public static boolean unbox(Boolean box) { return box.booleanValue(); }
    public static char unbox(Character box) { return box.charValue(); }
    public static byte unbox(Byte box) { return box.byteValue(); }
    public static short unbox(Short box) { return box.shortValue(); }
    public static int unbox(Integer box) { return box.intValue(); }
    public static long unbox(Long box) { return box.longValue(); }
    public static float unbox(Float box) { return box.floatValue(); }
    public static double unbox(Double box) { return box.doubleValue(); }

    /** The JDK's own message describes its bytecode, and changes with the flags of javac. */
    public static Throwable null_fault() { return new NullPointerException("null was used as an object or an array"); }
    public static Throwable index_fault(int index, int length) {
        return new ArrayIndexOutOfBoundsException("Index " + index + " out of bounds for length " + length);
    }
    public static Throwable size_fault(int size) { return new NegativeArraySizeException(text_of(size)); }
    public static Throwable division_fault() { return new ArithmeticException("/ by zero"); }
    public static Throwable store_fault(Object value) { return new ArrayStoreException(name_of(value)); }
    public static Throwable stack_fault() { return new StackOverflowError(); }
    public static Throwable initialiser_fault(Throwable cause) {
        return cause instanceof Error ? cause : new ExceptionInInitializerError(cause);
    }
    public static Throwable failed_class_fault(__text name) {
        return new NoClassDefFoundError("Could not initialize class " + Utf8.decode(name, true));
    }

    public static Throwable cast_fault(Object value, __text target) {
        String from = name_of(value);
        String to = Utf8.decode(target, true);
        String homes = from + " is in " + home(from) + "; " + to + " is in " + home(to);
        if (home(from).equals(home(to))) homes = from + " and " + to + " are in " + home(to);
        return new ClassCastException("class " + from + " cannot be cast to class " + to + " (" + homes + ")");
    }

    private static String home(String name) {
        boolean isBuiltIn = name.startsWith("java.") || name.contains("[Ljava.")
            || name.startsWith("[") && !name.endsWith(";");
        return isBuiltIn ? "module java.base of loader 'bootstrap'" : "unnamed module of loader 'app'";
    }

    public static void suppress(Throwable primary, Throwable other) { primary.addSuppressed(other); }

    public static __text describe(Throwable thrown) { return Utf8.encode(report(thrown)); }

    public static String report(Throwable thrown) {
        isReporting = true;
        try {
            return text_of(thrown);
        } finally {
            isReporting = false;
        }
    }

    public static String[] arguments() {
        int count = __argument_count();
        String[] arguments = new String[count == 0 ? 0 : count - 1];
        for (int i = 1; i < count; i++) arguments[i - 1] = Utf8.decode(__argument(i), false);
        return arguments;
    }

    public static String name_of(Object value) { return Utf8.decode(__class_name(value), true); }

    /** Ends the run. The result is there so that a caller can write `throw`. */
    public static Error unsupported(String what) {
        __abort(Utf8.encode(what + " is not supported"));
        return new Error(what);
    }
}
