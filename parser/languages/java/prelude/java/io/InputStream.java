package java.io;

public abstract class InputStream implements Closeable {
    public InputStream() {}

    static void checkRange(int start, int count, int length) {
        if (start < 0 || count < 0 || count > length - start) throw new IndexOutOfBoundsException(
            "Range [" + start + ", " + start + " + " + count + ") out of bounds for length " + length);
    }

    public abstract int read() throws IOException;
    public int read(byte[] bytes) throws IOException { return read(bytes, 0, bytes.length); }
    public int read(byte[] bytes, int start, int most) throws IOException {
        checkRange(start, most, bytes.length);
        int count = 0;
        try {
            for (int value; count < most && (value = read()) != -1; count++) bytes[start + count] = (byte) value;
        } catch (IOException fault) {
            if (count == 0) throw fault;
        }
        return count == 0 && most > 0 ? -1 : count;
    }
    public void close() throws IOException {}
}
