package java.lang;

public final class Double extends Number implements Comparable {
    public static final double MIN_VALUE = 4.9e-324, MIN_NORMAL = 2.2250738585072014e-308, MAX_VALUE = 1.7976931348623157e308;
    public static final double POSITIVE_INFINITY = 1.0 / 0.0, NEGATIVE_INFINITY = -1.0 / 0.0, NaN = 0.0 / 0.0;
    public static final int SIZE = 64, BYTES = 8;

    private final double value;

    public Double(double value) { this.value = value; }
    public Double(String text) throws NumberFormatException { value = parseDouble(text); }

    public static Double valueOf(double value) { return new Double(value); }
    public static Double valueOf(String text) throws NumberFormatException { return new Double(text); }
    public static double parseDouble(String text) throws NumberFormatException { return Numerals.floating(text, false); }
    public static String toString(double value) { return String.valueOf(value); }
    public static boolean isNaN(double value) { return value != value; }
    public static boolean isInfinite(double value) { return value == POSITIVE_INFINITY || value == NEGATIVE_INFINITY; }
    public static boolean isFinite(double value) { return value - value == 0; }
    public static double sum(double a, double b) { return a + b; }
    public static double max(double a, double b) { return a != a || b == b && compare(a, b) > 0 ? a : b; }
    public static double min(double a, double b) { return a != a || b == b && compare(a, b) < 0 ? a : b; }
    public static long doubleToLongBits(double value) { return value != value ? 0x7ff8000000000000L : __float_bits(value); }
    public static double longBitsToDouble(long bits) { return __float_of_bits(bits); }
    public static int hashCode(double value) { return Long.hashCode(doubleToLongBits(value)); }
    public static int compare(double a, double b) {
        return a < b ? -1 : a > b ? 1 : Long.compare(doubleToLongBits(a), doubleToLongBits(b));
    }

    public boolean isNaN() { return isNaN(value); }
    public boolean isInfinite() { return isInfinite(value); }
    public int intValue() { return (int) value; }
    public long longValue() { return (long) value; }
    public float floatValue() { return (float) value; }
    public double doubleValue() { return value; }
    public String toString() { return toString(value); }
    public int hashCode() { return hashCode(value); }
    public boolean equals(Object other) { return other instanceof Double && compareTo((Double) other) == 0; }
    public int compareTo(Double other) { return compare(value, other.value); }
    @__Bridge public int compareTo(Object other) { return compareTo((Double) other); }
}
