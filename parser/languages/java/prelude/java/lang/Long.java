package java.lang;

public final class Long extends Number implements Comparable {
    public static final long MIN_VALUE = -9223372036854775808L, MAX_VALUE = 9223372036854775807L;
    public static final int SIZE = 64, BYTES = 8;
    private static Long[] cache;

    private final long value;

    public Long(long value) { this.value = value; }
    public Long(String text) throws NumberFormatException { value = parseLong(text); }

    public static Long valueOf(long value) {
        if (value < -128 || value > 127) return new Long(value);
        if (cache == null) cache = new Long[256];
        int slot = (int) value + 128;
        if (cache[slot] == null) cache[slot] = new Long(value);
        return cache[slot];
    }

    public static Long valueOf(String text) throws NumberFormatException { return valueOf(parseLong(text)); }
    public static Long valueOf(String text, int radix) throws NumberFormatException { return valueOf(parseLong(text, radix)); }
    public static long parseLong(String text) throws NumberFormatException { return parseLong(text, 10); }
    public static long parseLong(String text, int radix) throws NumberFormatException {
        return Numerals.whole(text, radix, MAX_VALUE);
    }
    public static String toString(long value) { return String.valueOf(value); }
    public static int hashCode(long value) { return (int) (value ^ value >>> 32); }
    public static int compare(long a, long b) { return a < b ? -1 : a == b ? 0 : 1; }
    public static String toString(long value, int radix) { return Numerals.signed(value, radix); }
    public static String toBinaryString(long value) { return Numerals.unsigned(value, 1); }
    public static String toOctalString(long value) { return Numerals.unsigned(value, 3); }
    public static String toHexString(long value) { return Numerals.unsigned(value, 4); }
    public static int signum(long value) { return compare(value, 0); }
    public static long sum(long a, long b) { return a + b; }
    public static long max(long a, long b) { return a > b ? a : b; }
    public static long min(long a, long b) { return a < b ? a : b; }

    public static int bitCount(long value) {
        int count = 0;
        for (; value != 0; value &= value - 1) count++;
        return count;
    }

    public static int numberOfLeadingZeros(long value) {
        int count = SIZE;
        for (; value != 0; value >>>= 1) count--;
        return count;
    }

    public static int numberOfTrailingZeros(long value) { return bitCount(~value & value - 1); }
    public static long highestOneBit(long value) { return value & MIN_VALUE >>> numberOfLeadingZeros(value); }
    public static long lowestOneBit(long value) { return value & -value; }

    public int intValue() { return (int) value; }
    public long longValue() { return value; }
    public float floatValue() { return value; }
    public double doubleValue() { return value; }
    public String toString() { return toString(value); }
    public int hashCode() { return hashCode(value); }
    public boolean equals(Object other) { return other instanceof Long && ((Long) other).value == value; }
    public int compareTo(Long other) { return compare(value, other.value); }
    @__Bridge public int compareTo(Object other) { return compareTo((Long) other); }
}
