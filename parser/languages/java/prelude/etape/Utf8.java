package etape;

/** Between Java's strings of 16-bit units and the machine's rows of bytes. */
public final class Utf8 {
    private Utf8() {}

    public static String ascii(__text text) {
        char[] chars = new char[__text_length(text)];
        for (int i = 0; i < chars.length; i++) chars[i] = (char) __text_byte(text, i);
        return new String(chars);
    }

    /** How many bytes follow this one in its character. */
    public static int following(int lead) {
        return lead < 0xc2 || lead > 0xf4 ? 0 : lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3;
    }

    /** A malformed sequence becomes U+FFFD, and so does a surrogate unless they are kept. */
    public static String decode(__text text, boolean keepsSurrogates) {
        int length = __text_length(text);
        Chars chars = new Chars(length);
        int at = 0;
        while (at < length) {
            int lead = __text_byte(text, at++);
            if (lead < 0x80) {
                chars.add((char) lead);
                continue;
            }
            int missing = following(lead);
            int code = missing == 0 ? 0xfffd : lead & 0x3f >> missing;
            int least = lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80;
            int most = lead == 0xf4 ? 0x8f : 0xbf;
            while (missing > 0 && at < length && __text_byte(text, at) >= least && __text_byte(text, at) <= most) {
                code = code << 6 | __text_byte(text, at++) & 0x3f;
                missing--;
                least = 0x80;
                most = 0xbf;
            }
            if (missing > 0 || code >> 11 == 0x1b && !keepsSurrogates) code = 0xfffd;
            // Every program decodes, and Character.toChars would bring much of the library with it.
            if (code > 0xffff) chars.add((char) (0xd7c0 + (code >> 10)));
            chars.add((char) (code > 0xffff ? 0xdc00 + (code & 0x3ff) : code));
        }
        return chars.toString();
    }

    /** A surrogate without its partner becomes a question mark. */
    public static __text encode(String string) {
        char[] chars = string.toCharArray();
        __text text = __text_make(chars.length);
        for (int i = 0; i < chars.length; i++) {
            if (chars[i] >= 0x80) return encodeWide(string);
            __text_set(text, i, (int) chars[i]);
        }
        return text;
    }

    private static __text encodeWide(String string) {
        __text text = __text_make(3 * string.length());
        int end = 0;
        for (int i = 0; i < string.length(); i++) {
            int code = string.codePointAt(i);
            if (code > 0xffff) i++;
            if (code >> 11 == 0x1b) code = '?';
            int more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
            __text_set(text, end++, more == 0 ? code : 0xff80 >> more & 0xff | code >> 6 * more);
            while (more-- > 0) __text_set(text, end++, 0x80 | code >> 6 * more & 0x3f);
        }
        return __substring(text, 0, end);
    }

    public static __text text(byte[] bytes, int start, int count) {
        __text text = __text_make(count);
        for (int i = 0; i < count; i++) __text_set(text, i, bytes[start + i] & 0xff);
        return text;
    }

    public static byte[] bytes(__text text) {
        byte[] bytes = new byte[__text_length(text)];
        for (int i = 0; i < bytes.length; i++) bytes[i] = (byte) __text_byte(text, i);
        return bytes;
    }
}
