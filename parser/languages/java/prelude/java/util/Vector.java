package java.util;

public class Vector extends RowList {
    public Vector() { super(10); }
    public Vector(int capacity) { super(capacity); }
    public Vector(Collection items) { super(items); }

    // A negative index passes these two checks, and fails on the array.
    private int asIndex(int index) {
        if (index >= elementCount) throw new ArrayIndexOutOfBoundsException(index);
        return index;
    }

    private int asElement(int index) {
        if (index >= elementCount) throw new ArrayIndexOutOfBoundsException(index + " >= " + elementCount);
        return index;
    }

    public Object get(int index) { return elementData[asIndex(index)]; }
    public Object set(int index, Object item) { return replaceInRow(asIndex(index), item); }
    public void add(int index, Object item) { insertElementAt(item, index); }
    public boolean remove(Object item) { return removeElement(item); }
    public Object elementAt(int index) { return elementData[asElement(index)]; }
    public void setElementAt(Object item, int index) { elementData[asElement(index)] = item; }
    public void addElement(Object item) { insertInRow(elementCount, item); }
    public void removeAllElements() { super.clear(); }
    public int capacity() { return elementData.length; }
    public int indexOf(Object item, int from) { return findInRow(item, from, 1); }
    public void copyInto(Object[] row) { System.arraycopy(elementData, 0, row, 0, elementCount); }
    public Enumeration elements() { return new VectorEnumeration(this); }

    // Here and in the next two, an iterator notices even an attempt that fails.
    public Object remove(int index) {
        modCount++;
        return removeFromRow(asIndex(index));
    }

    public boolean removeElement(Object item) {
        modCount++;
        return super.remove(item);
    }

    public void setSize(int size) {
        modCount++;
        reserveRow(size);
        for (int i = size; i < elementCount; i++) elementData[i] = null;
        elementCount = size;
    }

    public void removeElementAt(int index) {
        if (index < 0) throw new ArrayIndexOutOfBoundsException(index);
        removeFromRow(asElement(index));
    }

    public void insertElementAt(Object item, int index) {
        if (index > elementCount) throw new ArrayIndexOutOfBoundsException(index + " > " + elementCount);
        insertInRow(index, item);
    }

    public Object firstElement() {
        if (elementCount == 0) throw new NoSuchElementException();
        return elementData[0];
    }

    public Object lastElement() {
        if (elementCount == 0) throw new NoSuchElementException();
        return elementData[elementCount - 1];
    }
}
