package java.lang;

import java.util.Random;

public final class Math {
    public static final double E = 2.718281828459045, PI = 3.141592653589793;
    private static Random generator;

    private Math() {}

    public static int abs(int x) { return x < 0 ? -x : x; }
    public static long abs(long x) { return x < 0 ? -x : x; }
    public static float abs(float x) { return x <= 0 ? 0 - x : x; }
    public static double abs(double x) { return x <= 0 ? 0 - x : x; }
    public static int max(int a, int b) { return a > b ? a : b; }
    public static long max(long a, long b) { return a > b ? a : b; }
    public static float max(float a, float b) { return a > b ? a : b > a ? b : Float.max(a, b); }
    public static double max(double a, double b) { return a > b ? a : b > a ? b : Double.max(a, b); }
    public static int min(int a, int b) { return a < b ? a : b; }
    public static long min(long a, long b) { return a < b ? a : b; }
    public static float min(float a, float b) { return a < b ? a : b < a ? b : Float.min(a, b); }
    public static double min(double a, double b) { return a < b ? a : b < a ? b : Double.min(a, b); }
    public static float signum(float x) { return x > 0 ? 1 : x < 0 ? -1 : x; }
    public static double signum(double x) { return x > 0 ? 1 : x < 0 ? -1 : x; }
    public static float copySign(float size, float sign) { return (float) __copysign((double) size, (double) sign); }
    public static double copySign(double size, double sign) { return __copysign(size, sign); }

    public static double sqrt(double x) { return __sqrt(x); }
    public static double floor(double x) { return __floor(x); }
    public static double ceil(double x) { return __ceil(x); }
    public static double rint(double x) { return __round_to_even(x); }
    public static double exp(double x) { return __exp(x); }
    public static double log(double x) { return __log(x); }
    public static double sin(double x) { return __sin(x); }
    public static double cos(double x) { return __cos(x); }
    public static double tan(double x) { return __tan(x); }
    public static double tanh(double x) { return __tanh(x); }
    public static double asin(double x) { return __portable_asin(x); }
    public static double acos(double x) { return __portable_acos(x); }
    public static double atan(double x) { return __portable_atan(x); }
    public static double sinh(double x) { return __portable_sinh(x); }
    public static double cosh(double x) { return __portable_cosh(x); }
    public static double cbrt(double x) { return __portable_cbrt(x); }
    public static double log10(double x) { return __portable_log10(x); }
    public static double log1p(double x) { return __portable_log1p(x); }
    public static double expm1(double x) { return __portable_expm1(x); }
    public static double atan2(double y, double x) { return __portable_atan2(y, x); }
    public static double hypot(double x, double y) { return __portable_hypot(x, y); }
    public static double toRadians(double degrees) { return degrees * (PI / 180); }
    public static double toDegrees(double radians) { return radians * (180 / PI); }

    public static double pow(double base, double exponent) {
        // Here C's function gives 1.
        if ((base == 1 || base == -1) && !Double.isFinite(exponent)) return Double.NaN;
        return exponent == 2 ? base * base : __pow(base, exponent);
    }

    public static int round(float x) { return (int) halfUp(x); }
    public static long round(double x) { return (long) halfUp(x); }

    private static double halfUp(double x) {
        double below = __floor(x);
        return x - below >= 0.5 ? below + 1 : below;
    }

    public static double random() {
        if (generator == null) generator = new Random();
        return generator.nextDouble();
    }

    public static int floorDiv(int a, int b) { return a % b != 0 && (a < 0) != (b < 0) ? a / b - 1 : a / b; }
    public static int floorMod(int a, int b) { return a - floorDiv(a, b) * b; }
    public static long floorDiv(long a, long b) { return a % b != 0 && (a < 0) != (b < 0) ? a / b - 1 : a / b; }
    public static long floorMod(long a, long b) { return a - floorDiv(a, b) * b; }
    public static long floorDiv(long a, int b) { return floorDiv(a, (long) b); }
    public static int floorMod(long a, int b) { return (int) floorMod(a, (long) b); }

    public static int addExact(int a, int b) { return toIntExact((long) a + b); }
    public static int subtractExact(int a, int b) { return toIntExact((long) a - b); }
    public static int multiplyExact(int a, int b) { return toIntExact((long) a * b); }
    public static long addExact(long a, long b) { return exact(a + b, (a + b < a) == (b < 0)); }
    public static long subtractExact(long a, long b) { return exact(a - b, (a - b > a) == (b < 0)); }
    public static long multiplyExact(long a, int b) { return multiplyExact(a, (long) b); }
    public static long multiplyExact(long a, long b) {
        return exact(a * b, b == 0 || a * b / b == a && (a != Long.MIN_VALUE || b != -1));
    }

    public static int toIntExact(long value) {
        if ((int) value != value) throw new ArithmeticException("integer overflow");
        return (int) value;
    }

    private static long exact(long value, boolean fits) {
        if (!fits) throw new ArithmeticException("long overflow");
        return value;
    }
}
