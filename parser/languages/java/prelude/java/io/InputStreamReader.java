package java.io;

import etape.Utf8;

public class InputStreamReader extends BlockReader {
    private static final int BLOCK = 8192;

    private final InputStream source;
    /** Starts with the bytes of a character that the last block cut. */
    private final byte[] bytes = new byte[BLOCK + 3];
    private int leftOver;

    public InputStreamReader(InputStream source) {
        if (source == null) throw new NullPointerException();
        this.source = source;
    }

    String nextBlock() throws IOException {
        int read = source.read(bytes, leftOver, BLOCK);
        if (read < 0 && leftOver == 0) return null;
        int count = read < 0 ? leftOver : leftOver + read;
        leftOver = 0;
        for (int back = 3; back > 0 && read >= 0; back--)
            if (back <= count && Utf8.following(bytes[count - back] & 0xff) >= back) leftOver = back;
        String text = Utf8.decode(Utf8.text(bytes, 0, count - leftOver), false);
        __array_copy(bytes, count - leftOver, bytes, 0, leftOver);
        return text;
    }

    public void close() throws IOException {
        isClosed = true;
        source.close();
    }
}
