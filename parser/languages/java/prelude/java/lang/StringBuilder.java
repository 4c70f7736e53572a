package java.lang;

public final class StringBuilder extends AbstractStringBuilder implements java.io.Serializable, Comparable {
    public StringBuilder() { super(16); }
    public StringBuilder(int capacity) { super(capacity); }
    public StringBuilder(CharSequence text) { this(text.toString()); }
    public StringBuilder(String text) { super(text.length() + 16); chars.add(text); }

    public StringBuilder append(String value) { chars.add(value == null ? "null" : value); return this; }
    public StringBuilder append(char value) { chars.add(value); return this; }
    public StringBuilder append(Object value) { return append(String.valueOf(value)); }
    public StringBuilder append(CharSequence value) { return append(String.valueOf(value)); }
    public StringBuilder append(StringBuffer value) { return append(String.valueOf(value)); }
    public StringBuilder append(char[] value) { return append(String.valueOf(value)); }
    public StringBuilder append(boolean value) { return append(String.valueOf(value)); }
    public StringBuilder append(int value) { return append(String.valueOf(value)); }
    public StringBuilder append(long value) { return append(String.valueOf(value)); }
    public StringBuilder append(float value) { return append(String.valueOf(value)); }
    public StringBuilder append(double value) { return append(String.valueOf(value)); }
    public StringBuilder append(CharSequence text, int start, int end) { return append(part(text, start, end)); }
    public StringBuilder append(char[] row, int start, int count) { return append(part(new String(row), start, start + count)); }
    public StringBuilder appendCodePoint(int code) { return append(Character.toString(code)); }

    public StringBuilder insert(int offset, String value) { put(offset, value); return this; }
    public StringBuilder insert(int offset, char value) { return insert(offset, String.valueOf(value)); }
    public StringBuilder insert(int offset, Object value) { return insert(offset, String.valueOf(value)); }
    public StringBuilder insert(int offset, CharSequence value) { return insert(offset, String.valueOf(value)); }
    public StringBuilder insert(int offset, char[] value) { return insert(offset, String.valueOf(value)); }
    public StringBuilder insert(int offset, boolean value) { return insert(offset, String.valueOf(value)); }
    public StringBuilder insert(int offset, int value) { return insert(offset, String.valueOf(value)); }
    public StringBuilder insert(int offset, long value) { return insert(offset, String.valueOf(value)); }
    public StringBuilder insert(int offset, float value) { return insert(offset, String.valueOf(value)); }
    public StringBuilder insert(int offset, double value) { return insert(offset, String.valueOf(value)); }

    public StringBuilder replace(int start, int end, String text) { splice(start, end, text); return this; }
    public StringBuilder delete(int start, int end) { return replace(start, end, ""); }
    public StringBuilder deleteCharAt(int index) { return delete(checked(index), index + 1); }
    public StringBuilder reverse() { turn(); return this; }
    public int compareTo(StringBuilder other) { return toString().compareTo(other.toString()); }
    @__Bridge public int compareTo(Object other) { return compareTo((StringBuilder) other); }
}
