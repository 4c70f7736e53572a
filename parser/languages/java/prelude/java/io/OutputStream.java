package java.io;

public abstract class OutputStream implements Closeable {
    public OutputStream() {}

    public abstract void write(int value) throws IOException;
    public void write(byte[] bytes) throws IOException { write(bytes, 0, bytes.length); }
    public void write(byte[] bytes, int start, int count) throws IOException {
        InputStream.checkRange(start, count, bytes.length);
        for (int i = 0; i < count; i++) write(bytes[start + i]);
    }
    public void flush() throws IOException {}
    public void close() throws IOException {}
}
