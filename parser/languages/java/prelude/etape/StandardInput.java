package etape;

import java.io.IOException;
import java.io.InputStream;

/** Standard input, taken in blocks of Java's size: a second reader misses what the first took. */
public final class StandardInput extends InputStream {
    private byte[] block = new byte[0];
    private int next;
    private boolean isClosed;

    private boolean hasMore() throws IOException {
        if (isClosed) throw new IOException("Stream closed");
        if (next == block.length) {
            // A prompt must show before the wait.
            __flush(1);
            block = Utf8.bytes(__read_available(0, 8192));
            next = 0;
        }
        return next < block.length;
    }

    public int read() throws IOException { return hasMore() ? block[next++] & 0xff : -1; }

    public int read(byte[] bytes, int start, int most) throws IOException {
        if (start < 0 || most < 0 || most > bytes.length - start) throw new IndexOutOfBoundsException();
        if (most == 0) return 0;
        if (!hasMore()) return -1;
        int count = most < block.length - next ? most : block.length - next;
        __array_copy(block, next, bytes, start, count);
        next += count;
        return count;
    }

    public void close() { isClosed = true; }
}
