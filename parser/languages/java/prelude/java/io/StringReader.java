package java.io;

public class StringReader extends BlockReader {
    public StringReader(String text) { block = text.toString(); }

    String nextBlock() { return null; }
    public void close() { isClosed = true; }
}
