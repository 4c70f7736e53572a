package java.io;

/** A reader that takes its characters a block at a time. */
abstract class BlockReader extends Reader {
    String block = "";
    int position;
    boolean isClosed;

    /** Null at the end. */
    abstract String nextBlock() throws IOException;

    final boolean hasMore() throws IOException {
        if (isClosed) throw new IOException("Stream closed");
        while (position == block.length()) {
            String next = nextBlock();
            if (next == null) return false;
            block = next;
            position = 0;
        }
        return true;
    }

    public int read() throws IOException { return hasMore() ? block.charAt(position++) : -1; }

    public int read(char[] row, int start, int most) throws IOException {
        if (start < 0 || most < 0 || most > row.length - start) throw new IndexOutOfBoundsException();
        if (most == 0) return 0;
        if (!hasMore()) return -1;
        int count = most < block.length() - position ? most : block.length() - position;
        block.getChars(position, position + count, row, start);
        position += count;
        return count;
    }
}
