package java.lang;

public final class Float extends Number implements Comparable {
    public static final float MIN_VALUE = 1.4e-45f, MIN_NORMAL = 1.17549435e-38f, MAX_VALUE = 3.4028235e38f;
    public static final float POSITIVE_INFINITY = 1.0f / 0.0f, NEGATIVE_INFINITY = -1.0f / 0.0f, NaN = 0.0f / 0.0f;
    public static final int SIZE = 32, BYTES = 4;

    private final float value;

    public Float(float value) { this.value = value; }
    public Float(double value) { this.value = (float) value; }
    public Float(String text) throws NumberFormatException { value = parseFloat(text); }

    public static Float valueOf(float value) { return new Float(value); }
    public static Float valueOf(String text) throws NumberFormatException { return new Float(text); }
    public static float parseFloat(String text) throws NumberFormatException { return (float) Numerals.floating(text, true); }
    public static String toString(float value) { return String.valueOf(value); }
    public static boolean isNaN(float value) { return value != value; }
    public static boolean isInfinite(float value) { return value == POSITIVE_INFINITY || value == NEGATIVE_INFINITY; }
    public static boolean isFinite(float value) { return value - value == 0; }
    public static float sum(float a, float b) { return a + b; }
    public static float max(float a, float b) { return a != a || b == b && compare(a, b) > 0 ? a : b; }
    public static float min(float a, float b) { return a != a || b == b && compare(a, b) < 0 ? a : b; }
    public static int floatToIntBits(float value) { return value != value ? 0x7fc00000 : __single_bits((double) value); }
    public static float intBitsToFloat(int bits) { return (float) __single_of_bits(bits); }
    public static int hashCode(float value) { return floatToIntBits(value); }
    public static int compare(float a, float b) {
        return a < b ? -1 : a > b ? 1 : Integer.compare(floatToIntBits(a), floatToIntBits(b));
    }

    public boolean isNaN() { return isNaN(value); }
    public boolean isInfinite() { return isInfinite(value); }
    public int intValue() { return (int) value; }
    public long longValue() { return (long) value; }
    public float floatValue() { return value; }
    public double doubleValue() { return value; }
    public String toString() { return toString(value); }
    public int hashCode() { return hashCode(value); }
    public boolean equals(Object other) { return other instanceof Float && compareTo((Float) other) == 0; }
    public int compareTo(Float other) { return compare(value, other.value); }
    @__Bridge public int compareTo(Object other) { return compareTo((Float) other); }
}
