package java.io;

public abstract class Reader implements Closeable {
    protected Reader() {}

    public abstract int read(char[] row, int start, int most) throws IOException;
    public abstract void close() throws IOException;
    public int read(char[] row) throws IOException { return read(row, 0, row.length); }

    public int read() throws IOException {
        char[] one = new char[1];
        return read(one, 0, 1) == -1 ? -1 : one[0];
    }
}
