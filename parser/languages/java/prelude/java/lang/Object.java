package java.lang;

import etape.Support;

public class Object {
    private static int lastIdentity;
    /** 0 until it is asked for. */
    private int identity;

    public Object() {}

    public boolean equals(Object other) { return this == other; }

    public int hashCode() {
        while (identity == 0) {
            lastIdentity = lastIdentity * 1664525 + 1013904223;
            identity = lastIdentity >>> 1;
        }
        return identity;
    }

    public String toString() { return Support.name_of(this) + "@" + Integer.toHexString(hashCode()); }
    public final Class getClass() { return Class.named(Support.name_of(this)); }

    protected Object clone() throws CloneNotSupportedException {
        if (!(this instanceof Cloneable)) throw new CloneNotSupportedException(Support.name_of(this));
        Object copy = __object_copy(this);
        copy.identity = 0;
        return copy;
    }

    protected void finalize() throws Throwable {}

    // There are no threads. These are declared so that no class overrides them.
    public final native void notify();
    public final native void notifyAll();
    public final native void wait();
    public final native void wait(long milliseconds);
    public final native void wait(long milliseconds, int nanoseconds);
}
