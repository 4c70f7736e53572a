package java.lang;

import etape.Support;
import etape.Utf8;

public final class Character implements java.io.Serializable, Comparable {
    public static final char MIN_VALUE = 0, MAX_VALUE = 0xffff;
    public static final int MIN_RADIX = 2, MAX_RADIX = 36, SIZE = 16, BYTES = 2;
    /** The results of the native `letter_kind`. */
    private static final int NO_LETTER = 0, LOWER = 1, UPPER = 2;
    private static Character[] cache;

    private final char value;

    public Character(char value) { this.value = value; }

    public static Character valueOf(char value) {
        if (value > 127) return new Character(value);
        if (cache == null) cache = new Character[128];
        if (cache[value] == null) cache[value] = new Character(value);
        return cache[value];
    }

    public char charValue() { return value; }
    public String toString() { return String.valueOf(value); }
    public int hashCode() { return value; }
    public boolean equals(Object other) { return other instanceof Character && ((Character) other).value == value; }
    public int compareTo(Character other) { return value - other.value; }
    @__Bridge public int compareTo(Object other) { return compareTo((Character) other); }

    public static String toString(char value) { return String.valueOf(value); }
    public static String toString(int code) { return new String(toChars(code)); }
    public static int hashCode(char value) { return value; }
    public static int compare(char a, char b) { return a - b; }
    public static boolean isSurrogate(char unit) { return unit >> 11 == 0x1b; }

    public static char[] toChars(int code) {
        if (code < 0 || code > 0x10ffff)
            throw new IllegalArgumentException("Not a valid Unicode code point: 0x" + Integer.toHexString(code).toUpperCase());
        if (code <= 0xffff) return new char[] { (char) code };
        return new char[] { (char) (0xd7c0 + (code >> 10)), (char) (0xdc00 + (code & 0x3ff)) };
    }

    private static int kind(int code) {
        if (code < 0x80) return code >= 'a' && code <= 'z' ? LOWER : code >= 'A' && code <= 'Z' ? UPPER : NO_LETTER;
        int kind = __letter_kind(code);
        if (kind < 0) throw Support.unsupported("the class or the case of the character U+" + Integer.toHexString(code).toUpperCase());
        return kind;
    }

    /** The result may be longer than one character. */
    static String inCase(int code, boolean isUpper) {
        if (kind(code) == NO_LETTER) return toString(code);
        return Utf8.decode(isUpper ? __upper_case(code) : __lower_case(code), false);
    }

    public static boolean isLetter(int code) { return kind(code) != NO_LETTER; }
    public static boolean isAlphabetic(int code) { return kind(code) != NO_LETTER; }
    public static boolean isLowerCase(int code) { return kind(code) == LOWER; }
    public static boolean isUpperCase(int code) { return kind(code) == UPPER; }
    /** No script that `kind` knows has digits of its own. */
    public static boolean isDigit(int code) { return kind(code) == NO_LETTER && code >= '0' && code <= '9'; }
    public static boolean isLetterOrDigit(int code) { return isLetter(code) || isDigit(code); }

    public static boolean isWhitespace(int code) {
        if (code < 0x1680) return code >= 9 && code <= 13 || code >= 28 && code <= 32;
        return code == 0x1680 || code >= 0x2000 && code <= 0x200a && code != 0x2007
            || code == 0x2028 || code == 0x2029 || code == 0x205f || code == 0x3000;
    }

    public static int toUpperCase(int code) {
        if (code < 0x80) return code >= 'a' && code <= 'z' ? code - 32 : code;
        String upper = inCase(code, true);
        return upper.length() == 1 ? upper.charAt(0) : code;
    }

    public static int toLowerCase(int code) {
        if (code < 0x80) return code >= 'A' && code <= 'Z' ? code + 32 : code;
        return inCase(code, false).codePointAt(0);
    }

    public static int digit(int code, int radix) {
        int digit = isDigit(code) ? code - '0' : code < 0x80 && isLetter(code) ? (code | 32) - 'a' + 10 : -1;
        return radix >= 2 && radix <= 36 && digit < radix ? digit : -1;
    }

    public static char forDigit(int digit, int radix) {
        if (radix < 2 || radix > 36 || digit < 0 || digit >= radix) return '\0';
        return (char) (digit < 10 ? '0' + digit : 'a' + digit - 10);
    }

    public static int getNumericValue(int code) {
        if (code >= 0x80) throw Support.unsupported("the numeric value of a character outside ASCII");
        return digit(code, 36);
    }

    public static boolean isLetter(char unit) { return isLetter((int) unit); }
    public static boolean isLowerCase(char unit) { return isLowerCase((int) unit); }
    public static boolean isUpperCase(char unit) { return isUpperCase((int) unit); }
    public static boolean isDigit(char unit) { return isDigit((int) unit); }
    public static boolean isLetterOrDigit(char unit) { return isLetterOrDigit((int) unit); }
    public static boolean isWhitespace(char unit) { return isWhitespace((int) unit); }
    public static char toUpperCase(char unit) { return (char) toUpperCase((int) unit); }
    public static char toLowerCase(char unit) { return (char) toLowerCase((int) unit); }
    public static int digit(char unit, int radix) { return digit((int) unit, radix); }
    public static int getNumericValue(char unit) { return getNumericValue((int) unit); }
}
