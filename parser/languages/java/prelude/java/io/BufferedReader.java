package java.io;

import etape.Chars;

public class BufferedReader extends BlockReader {
    private final Reader source;
    private final char[] row;
    /** A line ends at a carriage return without waiting to see whether a line feed follows. */
    private boolean skipsLineFeed;

    public BufferedReader(Reader source) { this(source, 8192); }
    public BufferedReader(Reader source, int size) {
        if (source == null) throw new NullPointerException();
        if (size <= 0) throw new IllegalArgumentException("Buffer size <= 0");
        this.source = source;
        row = new char[size];
    }

    String nextBlock() throws IOException {
        int count = source.read(row, 0, row.length);
        if (count <= 0) return count < 0 ? null : "";
        int start = skipsLineFeed && row[0] == '\n' ? 1 : 0;
        skipsLineFeed = false;
        return new String(row, start, count - start);
    }

    public String readLine() throws IOException {
        if (!hasMore()) return null;
        Chars line = new Chars(16);
        while (hasMore()) {
            char unit = block.charAt(position++);
            if (unit == '\r' && position == block.length()) skipsLineFeed = true;
            else if (unit == '\r' && block.charAt(position) == '\n') position++;
            if (unit == '\n' || unit == '\r') break;
            line.add(unit);
        }
        return line.toString();
    }

    public void close() throws IOException {
        isClosed = true;
        source.close();
    }
}
