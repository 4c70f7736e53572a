package java.lang;

import etape.Chars;

/** What StringBuilder and StringBuffer share. */
abstract class AbstractStringBuilder implements CharSequence {
    final Chars chars;

    AbstractStringBuilder(int capacity) { chars = new Chars(capacity); }

    public int length() { return chars.count; }
    public String toString() { return chars.toString(); }
    public int indexOf(String part) { return toString().indexOf(part); }
    public int indexOf(String part, int from) { return toString().indexOf(part, from); }
    public int lastIndexOf(String part) { return toString().lastIndexOf(part); }
    public int lastIndexOf(String part, int from) { return toString().lastIndexOf(part, from); }
    public char charAt(int index) { return chars.row[checked(index)]; }
    public void setCharAt(int index, char unit) { chars.row[checked(index)] = unit; }
    public CharSequence subSequence(int start, int end) { return substring(start, end); }
    public String substring(int start) { return substring(start, chars.count); }

    public String substring(int start, int end) {
        checkRange(start, end);
        return new String(chars.row, start, end - start);
    }

    public void setLength(int length) {
        if (length < 0) throw new StringIndexOutOfBoundsException(length);
        while (chars.count < length) chars.add('\0');
        chars.count = length;
    }

    final int checked(int index) {
        if (index >= 0 && index < chars.count) return index;
        throw new StringIndexOutOfBoundsException("index " + index + ", length " + chars.count);
    }

    private void checkRange(int start, int end) {
        if (start < 0 || start > end || end > chars.count)
            throw new StringIndexOutOfBoundsException("start " + start + ", end " + end + ", length " + chars.count);
    }

    static String part(CharSequence whole, int start, int end) {
        String text = String.valueOf(whole);
        if (start >= 0 && start <= end && end <= text.length()) return text.substring(start, end);
        throw new IndexOutOfBoundsException("start " + start + ", end " + end + ", length " + text.length());
    }

    final void put(int offset, String text) {
        if (offset < 0 || offset > chars.count)
            throw new StringIndexOutOfBoundsException("offset " + offset + ", length " + chars.count);
        splice(offset, offset, text == null ? "null" : text);
    }

    final void splice(int start, int end, String text) {
        if (end > chars.count) end = chars.count;
        checkRange(start, end);
        int count = chars.count - (end - start) + text.length();
        chars.reserve(count);
        __array_copy(chars.row, end, chars.row, start + text.length(), chars.count - end);
        text.getChars(0, text.length(), chars.row, start);
        chars.count = count;
    }

    /** A pair of surrogates keeps its order. */
    final void turn() {
        for (int i = 0, j = chars.count - 1; i < j; i++, j--) swap(i, j);
        for (int i = 0; i + 1 < chars.count; i++)
            if (chars.row[i] >> 10 == 0x37 && chars.row[i + 1] >> 10 == 0x36) swap(i, ++i);
    }

    private void swap(int i, int j) {
        char held = chars.row[i];
        chars.row[i] = chars.row[j];
        chars.row[j] = held;
    }
}
