package java.lang;

import etape.Support;
import etape.Utf8;

/** Reading and writing numbers, for the wrapper classes. */
final class Numerals {
    private Numerals() {}

    private static NumberFormatException malformed(String text, int radix) {
        return new NumberFormatException("For input string: \"" + text + "\"" + (radix == 10 ? "" : " under radix " + radix));
    }

    /** A number from `-most - 1` to `most`. */
    static long whole(String text, int radix, long most) {
        if (text == null) throw new NumberFormatException("Cannot parse null string");
        if (radix < 2) throw new NumberFormatException("radix " + radix + " less than Character.MIN_RADIX");
        if (radix > 36) throw new NumberFormatException("radix " + radix + " greater than Character.MAX_RADIX");
        boolean isNegative = text.startsWith("-");
        int start = isNegative || text.startsWith("+") ? 1 : 0;
        if (start == text.length()) throw malformed(text, radix);
        // The sum is kept below zero, where there is room for one more number.
        long least = isNegative ? -most - 1 : -most;
        long sum = 0;
        for (int i = start; i < text.length(); i++) {
            int digit = Character.digit(text.charAt(i), radix);
            if (digit < 0 || sum < (least + digit) / radix) throw malformed(text, radix);
            sum = sum * radix - digit;
        }
        return isNegative ? sum : -sum;
    }

    static int small(String text, int radix, int most) {
        int value = Integer.parseInt(text, radix);
        if (value >= -most - 1 && value <= most) return value;
        throw new NumberFormatException("Value out of range. Value:\"" + text + "\" Radix:" + radix);
    }

    static double floating(String given, boolean isSingle) {
        String text = given.trim();
        if (text.isEmpty()) throw new NumberFormatException("empty String");
        int start = text.startsWith("-") || text.startsWith("+") ? 1 : 0;
        String unsigned = text.substring(start);
        if (unsigned.equals("NaN")) return Double.NaN;
        if (unsigned.equals("Infinity")) return text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
        if (unsigned.startsWith("0x") || unsigned.startsWith("0X")) {
            if (text.indexOf('p') < 0 && text.indexOf('P') < 0) throw malformed(text, 10);
            throw Support.unsupported("reading a hexadecimal float");
        }
        int end = start;
        while (end < text.length() && "0123456789.".indexOf(text.charAt(end)) >= 0) end++;
        if (text.lastIndexOf('.', end - 1) > text.indexOf('.')) throw new NumberFormatException("multiple points");
        while (end < text.length() && "0123456789eE+-".indexOf(text.charAt(end)) >= 0) end++;
        if (end < text.length() - 1 || !"fFdD".contains(text.substring(end))) throw malformed(text, 10);
        __text digits = Utf8.encode(text.substring(0, end));
        double value = isSingle ? __parse_single(digits) : __parse_float(digits);
        if (__status() != 0) throw malformed(text, 10);
        return value;
    }

    static String signed(long value, int radix) {
        if (radix < 2 || radix > 36) return Support.text_of(value);
        char[] digits = new char[64];
        int first = 64;
        for (long rest = value > 0 ? -value : value; rest != 0 || first == 64; rest /= radix)
            digits[--first] = Character.forDigit((int) -(rest % radix), radix);
        return (value < 0 ? "-" : "") + new String(digits, first, 64 - first);
    }

    /** With `bits` bits to a digit. */
    static String unsigned(long value, int bits) {
        char[] digits = new char[64];
        int first = 64;
        for (long rest = value; rest != 0 || first == 64; rest >>>= bits)
            digits[--first] = Character.forDigit((int) rest & (1 << bits) - 1, 16);
        return new String(digits, first, 64 - first);
    }
}
