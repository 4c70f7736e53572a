package etape;

import java.io.OutputStream;

/** Standard output or standard error. */
public final class StandardOutput extends OutputStream {
    private static final int MOST_PENDING = 128;

    private final int channel;
    /** Java holds single bytes back until a line ends, and loses them if the run ends first. */
    private byte[] pending;
    private int pendingCount;

    public StandardOutput(int channel) { this.channel = channel; }

    public void write(int value) {
        if (pending == null) pending = new byte[MOST_PENDING];
        if (pendingCount == MOST_PENDING) release();
        pending[pendingCount++] = (byte) value;
        if (value == '\n') release();
    }

    public void write(byte[] bytes, int start, int count) { send(Utf8.text(bytes, start, count)); }

    public void send(__text text) {
        if (pendingCount > 0) release();
        if (channel == 1) {
            __write_string(1, text);
        } else {
            // The two channels may share a terminal, where their order shows.
            __flush(1);
            __write_string(channel, text);
            __flush(channel);
        }
    }

    private void release() {
        int count = pendingCount;
        pendingCount = 0;
        write(pending, 0, count);
    }

    public void flush() {
        if (pendingCount > 0) release();
        __flush(channel);
    }

    public void close() { flush(); }
}
