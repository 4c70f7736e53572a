package java.io;

import etape.Format;
import etape.StandardOutput;
import etape.Support;
import etape.Utf8;

public class PrintStream extends OutputStream {
    /** Null once it is closed. */
    private OutputStream target;
    /** The first half of a pair of surrogates waits for the second. Otherwise 0. */
    private char half;

    public PrintStream(OutputStream target) {
        if (target == null) throw new NullPointerException("Null output stream");
        this.target = target;
    }

    private void send(String text) {
        if (half != 0) text = half + text;
        half = 0;
        int last = text.length() - 1;
        if (last < 0) return;
        if (text.charAt(last) >> 10 == 0x36) {
            half = text.charAt(last);
            text = text.substring(0, last);
        }
        if (target instanceof StandardOutput) ((StandardOutput) target).send(Utf8.encode(text));
        else {
            byte[] bytes = text.getBytes();
            write(bytes, 0, bytes.length);
        }
    }

    public void print(boolean value) { send(Support.text_of(value)); }
    public void print(char value) { send(Support.text_of(value)); }
    public void print(int value) { send(Support.text_of(value)); }
    public void print(long value) { send(Support.text_of(value)); }
    public void print(float value) { send(Support.text_of(value)); }
    public void print(double value) { send(Support.text_of(value)); }
    public void print(char[] value) { send(new String(value)); }
    public void print(String value) { send(value == null ? "null" : value); }
    public void print(Object value) { send(String.valueOf(value)); }

    public void println() { send("\n"); }
    public void println(boolean value) { print(value); send("\n"); }
    public void println(char value) { print(value); send("\n"); }
    public void println(int value) { print(value); send("\n"); }
    public void println(long value) { print(value); send("\n"); }
    public void println(float value) { print(value); send("\n"); }
    public void println(double value) { print(value); send("\n"); }
    public void println(char[] value) { print(value); send("\n"); }
    public void println(String value) { print(value); send("\n"); }
    public void println(Object value) { print(String.valueOf(value)); send("\n"); }

    public PrintStream append(char value) { print(value); return this; }
    public PrintStream append(CharSequence text) { print(String.valueOf(text)); return this; }

    public PrintStream printf(String format, Object... arguments) { return format(format, arguments); }
    public PrintStream format(String format, Object... arguments) {
        Format.run(format, arguments, this);
        return this;
    }

    // A PrintStream hides the faults of the stream under it.
    public void write(int value) {
        try { if (target != null) target.write(value); } catch (IOException hidden) {}
    }
    public void write(byte[] bytes, int start, int count) {
        try { if (target != null) target.write(bytes, start, count); } catch (IOException hidden) {}
    }
    public void flush() {
        try { if (target != null) target.flush(); } catch (IOException hidden) {}
    }
    public void close() {
        try { if (target != null) target.close(); } catch (IOException hidden) {}
        target = null;
    }
}
