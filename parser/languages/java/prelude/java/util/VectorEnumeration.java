package java.util;

final class VectorEnumeration implements Enumeration {
    private final Vector vector;
    private int next;

    VectorEnumeration(Vector vector) { this.vector = vector; }

    public boolean hasMoreElements() { return next < vector.elementCount; }

    public Object nextElement() {
        if (!hasMoreElements()) throw new NoSuchElementException("Vector Enumeration");
        return vector.elementData[next++];
    }
}
