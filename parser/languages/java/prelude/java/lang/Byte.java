package java.lang;

public final class Byte extends Number implements Comparable {
    public static final byte MIN_VALUE = -128, MAX_VALUE = 127;
    public static final int SIZE = 8, BYTES = 1;
    private static Byte[] cache;

    private final byte value;

    public Byte(byte value) { this.value = value; }
    public Byte(String text) throws NumberFormatException { value = parseByte(text); }

    public static Byte valueOf(byte value) {
        if (cache == null) cache = new Byte[256];
        int slot = value + 128;
        if (cache[slot] == null) cache[slot] = new Byte(value);
        return cache[slot];
    }

    public static Byte valueOf(String text) throws NumberFormatException { return valueOf(parseByte(text)); }
    public static Byte valueOf(String text, int radix) throws NumberFormatException { return valueOf(parseByte(text, radix)); }
    public static byte parseByte(String text) throws NumberFormatException { return parseByte(text, 10); }
    public static byte parseByte(String text, int radix) throws NumberFormatException {
        return (byte) Numerals.small(text, radix, MAX_VALUE);
    }
    public static String toString(byte value) { return String.valueOf(value); }
    public static int hashCode(byte value) { return value; }
    public static int compare(byte a, byte b) { return a - b; }

    public int intValue() { return value; }
    public long longValue() { return value; }
    public float floatValue() { return value; }
    public double doubleValue() { return value; }
    public String toString() { return toString(value); }
    public int hashCode() { return hashCode(value); }
    public boolean equals(Object other) { return other instanceof Byte && ((Byte) other).value == value; }
    public int compareTo(Byte other) { return compare(value, other.value); }
    @__Bridge public int compareTo(Object other) { return compareTo((Byte) other); }
}
