package java.util;

/** What ArrayList and Vector share. The two differ in their exceptions. */
abstract class RowList implements List, Cloneable, java.io.Serializable {
    protected Object[] elementData;
    protected int elementCount;
    /** Counts the changes of size, so that an iterator notices them. */
    protected int modCount;

    RowList(int capacity) {
        if (capacity < 0) throw new IllegalArgumentException("Illegal Capacity: " + capacity);
        elementData = new Object[capacity];
    }

    RowList(Collection items) {
        elementData = items.toArray();
        elementCount = elementData.length;
    }

    final void reserveRow(int capacity) {
        if (capacity <= elementData.length) return;
        Object[] larger = new Object[capacity > 2 * elementData.length ? capacity : 2 * elementData.length];
        __array_copy(elementData, 0, larger, 0, elementCount);
        elementData = larger;
    }

    final void insertInRow(int index, Object item) {
        modCount++;
        reserveRow(elementCount + 1);
        if (index != elementCount) System.arraycopy(elementData, index, elementData, index + 1, elementCount - index);
        elementData[index] = item;
        elementCount++;
    }

    final Object removeFromRow(int index) {
        modCount++;
        Object item = elementData[index];
        System.arraycopy(elementData, index + 1, elementData, index, elementCount - index - 1);
        elementData[--elementCount] = null;
        return item;
    }

    final Object replaceInRow(int index, Object item) {
        Object old = elementData[index];
        elementData[index] = item;
        return old;
    }

    final int findInRow(Object item, int from, int step) {
        for (int i = from; i < elementCount && (step > 0 || i >= 0); i += step)
            if (item == null ? elementData[i] == null : item.equals(elementData[i])) return i;
        return -1;
    }

    public int size() { return elementCount; }
    public boolean isEmpty() { return elementCount == 0; }
    public boolean contains(Object item) { return findInRow(item, 0, 1) >= 0; }
    public int indexOf(Object item) { return findInRow(item, 0, 1); }
    public int lastIndexOf(Object item) { return findInRow(item, elementCount - 1, -1); }
    public Iterator iterator() { return new RowIterator(this); }

    public boolean add(Object item) {
        insertInRow(elementCount, item);
        return true;
    }

    public boolean addAll(Collection items) {
        modCount++;
        Object[] added = items.toArray();
        reserveRow(elementCount + added.length);
        for (Object item : added) insertInRow(elementCount, item);
        return added.length > 0;
    }

    public boolean remove(Object item) {
        int index = findInRow(item, 0, 1);
        if (index >= 0) removeFromRow(index);
        return index >= 0;
    }

    public void clear() {
        modCount++;
        while (elementCount > 0) elementData[--elementCount] = null;
    }

    public Object[] toArray() {
        Object[] items = new Object[elementCount];
        System.arraycopy(elementData, 0, items, 0, elementCount);
        return items;
    }

    public Object clone() {
        try {
            RowList copy = (RowList) super.clone();
            copy.elementData = toArray();
            copy.modCount = 0;
            return copy;
        } catch (CloneNotSupportedException impossible) {
            throw new InternalError(impossible);
        }
    }

    public void trimToSize() {
        modCount++;
        elementData = toArray();
    }

    public boolean equals(Object other) {
        if (other == this) return true;
        if (!(other instanceof List) || ((List) other).size() != elementCount) return false;
        for (int i = 0; i < elementCount; i++)
            if (!Objects.equals(elementData[i], ((List) other).get(i))) return false;
        return true;
    }

    public int hashCode() { return Objects.hash(toArray()); }

    public String toString() {
        String[] shown = new String[elementCount];
        for (int i = 0; i < shown.length; i++)
            shown[i] = elementData[i] == this ? "(this Collection)" : String.valueOf(elementData[i]);
        return "[" + String.join(", ", shown) + "]";
    }
}
