package etape;

/** A growing row of characters, so that a program loads StringBuilder only if it names it. */
public final class Chars {
    public char[] row;
    public int count;

    public Chars(int capacity) { row = new char[capacity]; }

    public void reserve(int capacity) {
        if (capacity <= row.length) return;
        char[] larger = new char[capacity > 2 * row.length + 2 ? capacity : 2 * row.length + 2];
        __array_copy(row, 0, larger, 0, count);
        row = larger;
    }

    public void add(char unit) {
        if (count == row.length) reserve(count + 1);
        row[count++] = unit;
    }

    public void add(String text) { add(text, 0, text.length()); }

    public void add(String text, int start, int end) {
        reserve(count + end - start);
        text.getChars(start, end, row, count);
        count += end - start;
    }

    public String toString() { return new String(row, 0, count); }
}
