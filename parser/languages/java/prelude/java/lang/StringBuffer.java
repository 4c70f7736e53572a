package java.lang;

public final class StringBuffer extends AbstractStringBuilder implements java.io.Serializable, Comparable {
    public StringBuffer() { super(16); }
    public StringBuffer(int capacity) { super(capacity); }
    public StringBuffer(CharSequence text) { this(text.toString()); }
    public StringBuffer(String text) { super(text.length() + 16); chars.add(text); }

    public StringBuffer append(String value) { chars.add(value == null ? "null" : value); return this; }
    public StringBuffer append(char value) { chars.add(value); return this; }
    public StringBuffer append(Object value) { return append(String.valueOf(value)); }
    public StringBuffer append(CharSequence value) { return append(String.valueOf(value)); }
    public StringBuffer append(StringBuffer value) { return append(String.valueOf(value)); }
    public StringBuffer append(char[] value) { return append(String.valueOf(value)); }
    public StringBuffer append(boolean value) { return append(String.valueOf(value)); }
    public StringBuffer append(int value) { return append(String.valueOf(value)); }
    public StringBuffer append(long value) { return append(String.valueOf(value)); }
    public StringBuffer append(float value) { return append(String.valueOf(value)); }
    public StringBuffer append(double value) { return append(String.valueOf(value)); }
    public StringBuffer append(CharSequence text, int start, int end) { return append(part(text, start, end)); }
    public StringBuffer append(char[] row, int start, int count) { return append(part(new String(row), start, start + count)); }
    public StringBuffer appendCodePoint(int code) { return append(Character.toString(code)); }

    public StringBuffer insert(int offset, String value) { put(offset, value); return this; }
    public StringBuffer insert(int offset, char value) { return insert(offset, String.valueOf(value)); }
    public StringBuffer insert(int offset, Object value) { return insert(offset, String.valueOf(value)); }
    public StringBuffer insert(int offset, CharSequence value) { return insert(offset, String.valueOf(value)); }
    public StringBuffer insert(int offset, char[] value) { return insert(offset, String.valueOf(value)); }
    public StringBuffer insert(int offset, boolean value) { return insert(offset, String.valueOf(value)); }
    public StringBuffer insert(int offset, int value) { return insert(offset, String.valueOf(value)); }
    public StringBuffer insert(int offset, long value) { return insert(offset, String.valueOf(value)); }
    public StringBuffer insert(int offset, float value) { return insert(offset, String.valueOf(value)); }
    public StringBuffer insert(int offset, double value) { return insert(offset, String.valueOf(value)); }

    public StringBuffer replace(int start, int end, String text) { splice(start, end, text); return this; }
    public StringBuffer delete(int start, int end) { return replace(start, end, ""); }
    public StringBuffer deleteCharAt(int index) { return delete(checked(index), index + 1); }
    public StringBuffer reverse() { turn(); return this; }
    public int compareTo(StringBuffer other) { return toString().compareTo(other.toString()); }
    @__Bridge public int compareTo(Object other) { return compareTo((StringBuffer) other); }
}
