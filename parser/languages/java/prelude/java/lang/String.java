package java.lang;

import etape.Chars;
import etape.Format;
import etape.Regex;
import etape.Support;
import etape.Utf8;

public final class String implements java.io.Serializable, Comparable, CharSequence {
    /** A hash table with open addressing, at most half full. */
    private static String[] interned;
    private static int internedCount;

    private final char[] chars;
    /** 0 until it is asked for. */
    private int hash;

    public String() { chars = new char[0]; }
    public String(String other) { chars = other.chars; }
    public String(byte[] bytes) { this(Utf8.decode(Utf8.text(bytes, 0, bytes.length), false)); }
    public String(char[] row) {
        chars = new char[row.length];
        __array_copy(row, 0, chars, 0, row.length);
    }
    public String(char[] row, int offset, int count) {
        if (offset < 0 || count < 0 || offset > row.length - count) throw outside(offset, count, row.length);
        chars = new char[count];
        __array_copy(row, offset, chars, 0, count);
    }
    public String(StringBuilder builder) { this(builder.toString()); }
    public String(StringBuffer buffer) { this(buffer.toString()); }
    /** Takes the row itself, which nothing else may keep. */
    private String(char[] row, boolean isOwned) { chars = row; }

    private static RuntimeException outside(int offset, int count, int length) {
        return new StringIndexOutOfBoundsException("offset " + offset + ", count " + count + ", length " + length);
    }

    private void checkRange(int begin, int end) {
        if (begin < 0 || begin > end || end > chars.length)
            throw new StringIndexOutOfBoundsException("begin " + begin + ", end " + end + ", length " + chars.length);
    }

    public static String valueOf(Object value) { return value == null ? "null" : value.toString(); }
    public static String valueOf(boolean value) { return Support.text_of(value); }
    public static String valueOf(char value) { return new String(new char[] { value }, true); }
    public static String valueOf(int value) { return Support.text_of(value); }
    public static String valueOf(long value) { return Support.text_of(value); }
    public static String valueOf(float value) { return Support.text_of(value); }
    public static String valueOf(double value) { return Support.text_of(value); }
    public static String valueOf(char[] row) { return new String(row); }
    public static String valueOf(char[] row, int offset, int count) { return new String(row, offset, count); }
    public static String copyValueOf(char[] row) { return new String(row); }
    public static String format(String format, Object... arguments) { return Format.run(format, arguments, null); }
    public String formatted(Object... arguments) { return Format.run(this, arguments, null); }

    public static String join(CharSequence separator, CharSequence... parts) {
        String between = separator.toString();
        Chars all = new Chars(16);
        for (int i = 0; i < parts.length; i++) {
            if (i > 0) all.add(between);
            all.add(valueOf(parts[i]));
        }
        return all.toString();
    }

    public static String join(CharSequence separator, Iterable parts) {
        if (separator == null || parts == null) throw new NullPointerException();
        Chars all = new Chars(16);
        String between = "";
        for (java.util.Iterator rest = parts.iterator(); rest.hasNext(); between = separator.toString()) {
            all.add(between);
            all.add(valueOf((CharSequence) rest.next()));
        }
        return all.toString();
    }

    public int length() { return chars.length; }
    public boolean isEmpty() { return chars.length == 0; }
    public boolean isBlank() { return stripLeading().isEmpty(); }
    public String toString() { return this; }
    public byte[] getBytes() { return Utf8.bytes(Utf8.encode(this)); }

    public char charAt(int index) {
        if (index >= 0 && index < chars.length) return chars[index];
        // Java words it differently for a text outside Latin-1.
        for (char unit : chars)
            if (unit > 0xff) throw new StringIndexOutOfBoundsException("index " + index + ", length " + chars.length);
        throw new StringIndexOutOfBoundsException(index);
    }

    public int codePointAt(int index) {
        if (index < 0 || index >= chars.length)
            throw new StringIndexOutOfBoundsException("index " + index + ", length " + chars.length);
        if (chars[index] >> 10 != 0x36 || index + 1 == chars.length || chars[index + 1] >> 10 != 0x37) return chars[index];
        return 0x10000 + ((chars[index] & 0x3ff) << 10) + (chars[index + 1] & 0x3ff);
    }

    public char[] toCharArray() {
        char[] row = new char[chars.length];
        __array_copy(chars, 0, row, 0, chars.length);
        return row;
    }

    public void getChars(int begin, int end, char[] row, int offset) {
        checkRange(begin, end);
        if (offset < 0 || offset > row.length - (end - begin)) throw outside(offset, end - begin, row.length);
        __array_copy(chars, begin, row, offset, end - begin);
    }

    public boolean equals(Object other) {
        if (this == other) return true;
        return other instanceof String && ((String) other).chars.length == chars.length && startsWith((String) other, 0);
    }

    public boolean contentEquals(CharSequence other) { return equals(other.toString()); }
    public boolean contentEquals(StringBuffer other) { return equals(other.toString()); }
    public boolean equalsIgnoreCase(String other) {
        return other != null && other.chars.length == chars.length && compareToIgnoreCase(other) == 0;
    }

    @__Bridge public int compareTo(Object other) { return compareTo((String) other); }
    public int compareTo(String other) {
        for (int i = 0; i < other.chars.length && i < chars.length; i++)
            if (chars[i] != other.chars[i]) return chars[i] - other.chars[i];
        return chars.length - other.chars.length;
    }

    public int compareToIgnoreCase(String other) {
        for (int i = 0; i < other.chars.length && i < chars.length; i++) {
            if (chars[i] == other.chars[i]) continue;
            if (Character.isSurrogate(chars[i]) || Character.isSurrogate(other.chars[i]))
                throw Support.unsupported("ignoring the case of a character above U+FFFF");
            int difference = folded(chars[i]) - folded(other.chars[i]);
            if (difference != 0) return difference;
        }
        return chars.length - other.chars.length;
    }

    private static char folded(char unit) { return Character.toLowerCase(Character.toUpperCase(unit)); }

    public int hashCode() {
        if (hash == 0)
            for (char unit : chars) hash = 31 * hash + unit;
        return hash;
    }

    public String intern() {
        if (interned == null) interned = new String[64];
        if (2 * internedCount == interned.length) {
            String[] old = interned;
            interned = new String[4 * old.length];
            for (String known : old)
                if (known != null) interned[known.slot()] = known;
        }
        int slot = slot();
        if (interned[slot] == null) {
            interned[slot] = this;
            internedCount++;
        }
        return interned[slot];
    }

    private int slot() {
        int slot = hashCode() * 0x9e3779b9 >>> 8 & interned.length - 1;
        while (interned[slot] != null && !equals(interned[slot])) slot = slot + 1 & interned.length - 1;
        return slot;
    }

    public boolean startsWith(String prefix) { return startsWith(prefix, 0); }
    public boolean endsWith(String suffix) { return startsWith(suffix, chars.length - suffix.chars.length); }
    public boolean startsWith(String prefix, int offset) {
        if (offset < 0 || offset > chars.length - prefix.chars.length) return false;
        for (int i = 0; i < prefix.chars.length; i++)
            if (chars[offset + i] != prefix.chars[i]) return false;
        return true;
    }

    public boolean regionMatches(int start, String other, int otherStart, int count) {
        return regionMatches(false, start, other, otherStart, count);
    }

    public boolean regionMatches(boolean ignoresCase, int start, String other, int otherStart, int count) {
        if (start < 0 || otherStart < 0 || start > (long) length() - count || otherStart > (long) other.length() - count) return false;
        if (count <= 0) return true;
        String own = substring(start, start + count);
        String theirs = other.substring(otherStart, otherStart + count);
        return ignoresCase ? own.equalsIgnoreCase(theirs) : own.equals(theirs);
    }

    public boolean contains(CharSequence part) { return indexOf(part.toString(), 0) >= 0; }
    public int indexOf(int code) { return indexOf(code, 0); }
    public int indexOf(String part) { return indexOf(part, 0); }
    public int lastIndexOf(int code) { return lastIndexOf(code, chars.length); }
    public int lastIndexOf(String part) { return lastIndexOf(part, chars.length); }

    public int indexOf(int code, int from) {
        if (code > 0xffff && code <= 0x10ffff) return indexOf(Character.toString(code), from);
        for (int i = from < 0 ? 0 : from; i < chars.length; i++)
            if (chars[i] == code) return i;
        return -1;
    }

    public int indexOf(String part, int from) {
        for (int i = from < 0 ? 0 : from > chars.length ? chars.length : from; i <= chars.length - part.chars.length; i++)
            if (startsWith(part, i)) return i;
        return -1;
    }

    public int lastIndexOf(int code, int from) {
        return code < 0 || code > 0x10ffff ? -1 : lastIndexOf(Character.toString(code), from);
    }

    public int lastIndexOf(String part, int from) {
        int last = chars.length - part.chars.length;
        for (int i = from > last ? last : from; i >= 0; i--)
            if (startsWith(part, i)) return i;
        return -1;
    }

    public CharSequence subSequence(int begin, int end) { return substring(begin, end); }
    public String substring(int begin) { return substring(begin, chars.length); }
    public String substring(int begin, int end) {
        checkRange(begin, end);
        return end - begin == chars.length ? this : begin == end ? "" : new String(chars, begin, end - begin);
    }

    public String concat(String other) { return other.isEmpty() ? this : this + other; }

    public String repeat(int count) {
        if (count < 0) throw new IllegalArgumentException("count is negative: " + count);
        if (count == 1) return this;
        if (count == 0 || chars.length == 0) return "";
        if (count > Integer.MAX_VALUE / chars.length) throw new OutOfMemoryError("Required length exceeds implementation limit");
        char[] row = new char[count * chars.length];
        for (int at = 0; at < row.length; at += chars.length) __array_copy(chars, 0, row, at, chars.length);
        return new String(row, true);
    }

    public String replace(char old, char replacement) {
        if (old == replacement || indexOf(old) < 0) return this;
        char[] row = toCharArray();
        for (int i = 0; i < row.length; i++)
            if (row[i] == old) row[i] = replacement;
        return new String(row, true);
    }

    public String replace(CharSequence target, CharSequence replacement) {
        String old = target.toString();
        String fresh = replacement.toString();
        if (old.length() == 1 && fresh.length() == 1) return replace(old.chars[0], fresh.chars[0]);
        if (!contains(old)) return this;
        Chars result = new Chars(chars.length);
        for (int at = 0; at <= chars.length; ) {
            boolean isFound = startsWith(old, at);
            if (isFound) result.add(fresh);
            if (isFound && !old.isEmpty()) at += old.length();
            else if (at++ < chars.length) result.add(chars[at - 1]);
        }
        return result.count == 0 ? "" : result.toString();
    }

    public boolean matches(String pattern) { return new Regex(pattern, this).matches(); }
    public String[] split(String pattern) { return split(pattern, 0); }
    public String[] split(String pattern, int limit) { return new Regex(pattern, this).split(limit); }
    public String replaceFirst(String pattern, String replacement) {
        if (replacement == null) throw new NullPointerException("replacement");
        return new Regex(pattern, this).replace(replacement, 1);
    }
    public String replaceAll(String pattern, String replacement) {
        return new Regex(pattern, this).replace(replacement, Integer.MAX_VALUE);
    }

    public String trim() {
        int begin = 0;
        int end = chars.length;
        while (begin < end && chars[begin] <= ' ') begin++;
        while (begin < end && chars[end - 1] <= ' ') end--;
        return substring(begin, end);
    }

    public String strip() { return stripLeading().stripTrailing(); }

    public String stripLeading() {
        int begin = 0;
        while (begin < chars.length && Character.isWhitespace(chars[begin])) begin++;
        return begin == chars.length ? "" : substring(begin);
    }

    public String stripTrailing() {
        int end = chars.length;
        while (end > 0 && Character.isWhitespace(chars[end - 1])) end--;
        return end == 0 ? "" : substring(0, end);
    }

    public String toUpperCase() { return inCase(true); }
    public String toLowerCase() { return inCase(false); }

    private String inCase(boolean isUpper) {
        Chars result = new Chars(chars.length);
        for (int i = 0; i < chars.length; i++) {
            if (chars[i] < 0x80) {
                result.add(isUpper ? Character.toUpperCase(chars[i]) : Character.toLowerCase(chars[i]));
                continue;
            }
            int code = codePointAt(i);
            if (code > 0xffff) i++;
            // Its form depends on where Java finds the end of a word.
            if (code == 0x3a3 && !isUpper) throw Support.unsupported("the lower case of a text with a capital sigma");
            result.add(Character.inCase(code, isUpper));
        }
        String changed = result.toString();
        return equals(changed) ? this : changed;
    }
}
