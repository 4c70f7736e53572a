package java.lang;

public final class Integer extends Number implements Comparable {
    public static final int MIN_VALUE = -2147483648, MAX_VALUE = 2147483647;
    public static final int SIZE = 32, BYTES = 4;
    private static Integer[] cache;

    private final int value;

    public Integer(int value) { this.value = value; }
    public Integer(String text) throws NumberFormatException { value = parseInt(text); }

    public static Integer valueOf(int value) {
        if (value < -128 || value > 127) return new Integer(value);
        if (cache == null) cache = new Integer[256];
        int slot = value + 128;
        if (cache[slot] == null) cache[slot] = new Integer(value);
        return cache[slot];
    }

    public static Integer valueOf(String text) throws NumberFormatException { return valueOf(parseInt(text)); }
    public static Integer valueOf(String text, int radix) throws NumberFormatException { return valueOf(parseInt(text, radix)); }
    public static int parseInt(String text) throws NumberFormatException { return parseInt(text, 10); }
    public static int parseInt(String text, int radix) throws NumberFormatException {
        return (int) Numerals.whole(text, radix, MAX_VALUE);
    }
    public static String toString(int value) { return String.valueOf(value); }
    public static int hashCode(int value) { return value; }
    public static int compare(int a, int b) { return a < b ? -1 : a == b ? 0 : 1; }
    public static String toString(int value, int radix) { return Numerals.signed(value, radix); }
    public static String toBinaryString(int value) { return Numerals.unsigned(value & 0xffffffffL, 1); }
    public static String toOctalString(int value) { return Numerals.unsigned(value & 0xffffffffL, 3); }
    public static String toHexString(int value) { return Numerals.unsigned(value & 0xffffffffL, 4); }
    public static int signum(int value) { return compare(value, 0); }
    public static int sum(int a, int b) { return a + b; }
    public static int max(int a, int b) { return a > b ? a : b; }
    public static int min(int a, int b) { return a < b ? a : b; }

    public static int bitCount(int value) {
        int count = 0;
        for (; value != 0; value &= value - 1) count++;
        return count;
    }

    public static int numberOfLeadingZeros(int value) {
        int count = SIZE;
        for (; value != 0; value >>>= 1) count--;
        return count;
    }

    public static int numberOfTrailingZeros(int value) { return bitCount(~value & value - 1); }
    public static int highestOneBit(int value) { return value & MIN_VALUE >>> numberOfLeadingZeros(value); }
    public static int lowestOneBit(int value) { return value & -value; }

    public int intValue() { return value; }
    public long longValue() { return value; }
    public float floatValue() { return value; }
    public double doubleValue() { return value; }
    public String toString() { return toString(value); }
    public int hashCode() { return hashCode(value); }
    public boolean equals(Object other) { return other instanceof Integer && ((Integer) other).value == value; }
    public int compareTo(Integer other) { return compare(value, other.value); }
    @__Bridge public int compareTo(Object other) { return compareTo((Integer) other); }
}
