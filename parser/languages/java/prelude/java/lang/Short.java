package java.lang;

public final class Short extends Number implements Comparable {
    public static final short MIN_VALUE = -32768, MAX_VALUE = 32767;
    public static final int SIZE = 16, BYTES = 2;
    private static Short[] cache;

    private final short value;

    public Short(short value) { this.value = value; }
    public Short(String text) throws NumberFormatException { value = parseShort(text); }

    public static Short valueOf(short value) {
        if (value < -128 || value > 127) return new Short(value);
        if (cache == null) cache = new Short[256];
        int slot = value + 128;
        if (cache[slot] == null) cache[slot] = new Short(value);
        return cache[slot];
    }

    public static Short valueOf(String text) throws NumberFormatException { return valueOf(parseShort(text)); }
    public static Short valueOf(String text, int radix) throws NumberFormatException { return valueOf(parseShort(text, radix)); }
    public static short parseShort(String text) throws NumberFormatException { return parseShort(text, 10); }
    public static short parseShort(String text, int radix) throws NumberFormatException {
        return (short) Numerals.small(text, radix, MAX_VALUE);
    }
    public static String toString(short value) { return String.valueOf(value); }
    public static int hashCode(short value) { return value; }
    public static int compare(short a, short b) { return a - b; }

    public int intValue() { return value; }
    public long longValue() { return value; }
    public float floatValue() { return value; }
    public double doubleValue() { return value; }
    public String toString() { return toString(value); }
    public int hashCode() { return hashCode(value); }
    public boolean equals(Object other) { return other instanceof Short && ((Short) other).value == value; }
    public int compareTo(Short other) { return compare(value, other.value); }
    @__Bridge public int compareTo(Object other) { return compareTo((Short) other); }
}
