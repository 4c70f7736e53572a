package java.lang;

import etape.Support;
import java.io.PrintStream;

public class Throwable implements java.io.Serializable {
    private String message;
    private Throwable cause;
    private boolean hasCause;
    /** Null until there is one. */
    private Throwable[] suppressed;

    public Throwable() {}
    public Throwable(String message) { this.message = message; }
    public Throwable(String message, Throwable cause) {
        this.message = message;
        this.cause = cause;
        hasCause = true;
    }
    public Throwable(Throwable cause) { this(cause == null ? null : cause.isVague() ? cause.message : cause.toString(), cause); }

    /** Whether the message stands for one of Java's that we cannot make. */
    private boolean isVague() { return message == Support.UNKNOWN_STORE_MESSAGE; }

    public String getMessage() {
        if (isVague() && !Support.isReporting) throw Support.unsupported("reading the message of this " + Support.name_of(this));
        return message;
    }

    public String getLocalizedMessage() { return getMessage(); }
    public Throwable getCause() { return cause; }
    public Throwable fillInStackTrace() { return this; }

    public Throwable initCause(Throwable cause) {
        if (hasCause) throw new IllegalStateException("Can't overwrite cause with " + (cause == null ? "a null" : cause.toString()), this);
        if (cause == this) throw new IllegalArgumentException("Self-causation not permitted", this);
        this.cause = cause;
        hasCause = true;
        return this;
    }

    public String toString() {
        String text = getLocalizedMessage();
        return text == null ? Support.name_of(this) : Support.name_of(this) + ": " + text;
    }

    public final void addSuppressed(Throwable other) {
        if (other == this) throw new IllegalArgumentException("Self-suppression not permitted", other);
        if (other == null) throw new NullPointerException("Cannot suppress a null exception.");
        suppressed = suppressedWithRoom(1);
        suppressed[suppressed.length - 1] = other;
    }

    public final Throwable[] getSuppressed() { return suppressedWithRoom(0); }

    private Throwable[] suppressedWithRoom(int room) {
        if (suppressed == null) return new Throwable[room];
        Throwable[] copy = new Throwable[suppressed.length + room];
        __array_copy(suppressed, 0, copy, 0, suppressed.length);
        return copy;
    }

    public void printStackTrace() { printStackTrace(System.err); }

    /** An exception does not keep its calls, so this shows only the causes. They may form a cycle. */
    public void printStackTrace(PrintStream stream) {
        if (stream != System.err) throw Support.unsupported("a stack trace elsewhere than on System.err");
        Throwable shown = this;
        for (int depth = 0; shown != null && depth < 100; depth++) {
            stream.println((depth == 0 ? "" : "Caused by: ") + Support.report(shown));
            for (Throwable other : shown.getSuppressed()) stream.println("\tSuppressed: " + Support.report(other));
            shown = shown.getCause();
        }
    }
}
