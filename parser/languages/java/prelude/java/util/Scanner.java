package java.util;

import etape.Chars;
import etape.Support;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringReader;

/** Words are set apart by white space, and numbers are read as in an English locale. */
public final class Scanner implements Iterator, java.io.Closeable {
    private static final String GROUPED = "[1-9]\\d{0,2}(,\\d\\d\\d)+";
    private static final String DECIMAL = "[-+]?(NaN|Infinity|((\\d+|" + GROUPED + ")(\\.\\d*)?|\\.\\d+)([eE][-+]?\\d+)?)";
    private static final int BLOCK = 1024;

    private final Reader source;
    /** What has been read from the source. The program has not yet had the part from `position`. */
    private final Chars held = new Chars(BLOCK);
    private int position;
    private boolean hasEnded, isClosed;

    public Scanner(InputStream source) { this(new InputStreamReader((InputStream) Objects.requireNonNull(source, "source"))); }
    public Scanner(String text) { this(new StringReader(text)); }
    public Scanner(Reader source) { this.source = (Reader) Objects.requireNonNull(source, "source"); }

    /** The character at this distance from `position`, or -1 past the end. */
    private int ahead(int distance) {
        if (isClosed) throw new IllegalStateException("Scanner closed");
        while (position + distance >= held.count && !hasEnded) readBlock();
        return position + distance < held.count ? held.row[position + distance] : -1;
    }

    private void readBlock() {
        held.count -= position;
        if (position > 0) __array_copy(held.row, position, held.row, 0, held.count);
        position = 0;
        held.reserve(held.count + BLOCK);
        try {
            int count = source.read(held.row, held.count, BLOCK);
            if (count < 0) hasEnded = true;
            else held.count += count;
        } catch (IOException hidden) {
            hasEnded = true;
        }
    }

    private int blanks() {
        int count = 0;
        while (Character.isWhitespace(ahead(count))) count++;
        return count;
    }

    /** The next word, which is empty at the end. It stays unread. */
    private String peek() {
        int start = blanks();
        int end = start;
        for (int unit = ahead(end); unit >= 0 && !Character.isWhitespace(unit); unit = ahead(end)) end++;
        return new String(held.row, position + start, end - start);
    }

    /** Reads the blanks before the next word, which there must be, and leaves the word unread. */
    private String approach() {
        int count = blanks();
        position += count;
        if (ahead(0) < 0) throw new NoSuchElementException();
        return peek();
    }

    public boolean hasNext() { return !peek().isEmpty(); }

    public String next() {
        String word = approach();
        position += word.length();
        return word;
    }

    public boolean hasNextLine() { return ahead(0) >= 0; }

    public String nextLine() {
        if (!hasNextLine()) throw new NoSuchElementException("No line found");
        int length = 0;
        int last = ahead(0);
        while (last >= 0 && last != '\n' && last != '\r' && last != 0x85 && (last | 1) != 0x2029) last = ahead(++length);
        int ending = last < 0 ? 0 : last == '\r' && ahead(length + 1) == '\n' ? 2 : 1;
        String line = new String(held.row, position, length);
        position += length + ending;
        return line;
    }

    private static boolean isWhole(String word) {
        int start = word.startsWith("-") || word.startsWith("+") ? 1 : 0;
        for (int i = start; i < word.length(); i++)
            if (!Character.isDigit(word.charAt(i))) return word.charAt(i) == ',' && word.substring(start).matches(GROUPED);
        return start < word.length();
    }

    private static long whole(String word, int bits) {
        if (!isWhole(word)) throw new InputMismatchException();
        String digits = word.indexOf(',') < 0 ? word : word.replace(",", "");
        try {
            if (bits == 32) return Integer.parseInt(digits);
            return bits == 64 ? Long.parseLong(digits) : bits == 16 ? Short.parseShort(digits) : Byte.parseByte(digits);
        } catch (NumberFormatException tooLarge) {
            throw new InputMismatchException(tooLarge.getMessage());
        }
    }

    private boolean hasWhole(int bits) {
        try {
            whole(peek(), bits);
            return true;
        } catch (InputMismatchException mismatch) {
            return false;
        }
    }

    private long nextWhole(int bits) {
        String word = approach();
        long value = whole(word, bits);
        position += word.length();
        return value;
    }

    public boolean hasNextByte() { return hasWhole(8); }
    public boolean hasNextShort() { return hasWhole(16); }
    public boolean hasNextInt() { return hasWhole(32); }
    public boolean hasNextLong() { return hasWhole(64); }
    public byte nextByte() { return (byte) nextWhole(8); }
    public short nextShort() { return (short) nextWhole(16); }
    public int nextInt() { return (int) nextWhole(32); }
    public long nextLong() { return nextWhole(64); }

    private static boolean isDecimal(String word) {
        if (isWhole(word) || word.matches(DECIMAL)) return true;
        if (word.indexOf(0x221e) >= 0 || word.matches("[-+]?0[xX][0-9a-fA-F]*\\..*")) throw Support.unsupported("reading the number " + word);
        return false;
    }

    private String nextDecimal() {
        if (!isDecimal(approach())) throw new InputMismatchException();
        return next().replace(",", "");
    }

    public boolean hasNextFloat() { return isDecimal(peek()); }
    public boolean hasNextDouble() { return isDecimal(peek()); }
    public float nextFloat() { return Float.parseFloat(nextDecimal()); }
    public double nextDouble() { return Double.parseDouble(nextDecimal()); }

    public boolean hasNextBoolean() { return peek().matches("[tT][rR][uU][eE]|[fF][aA][lL][sS][eE]"); }

    public boolean nextBoolean() {
        approach();
        if (!hasNextBoolean()) throw new InputMismatchException();
        return Boolean.parseBoolean(next());
    }

    public void remove() { throw new UnsupportedOperationException(); }

    public void close() {
        isClosed = true;
        try { source.close(); } catch (IOException hidden) {}
    }
}
