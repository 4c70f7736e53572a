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
}
