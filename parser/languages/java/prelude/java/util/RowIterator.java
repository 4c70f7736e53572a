package java.util;

final class RowIterator implements Iterator {
    private final RowList list;
    private int next, changes;
    private boolean mayRemove;

    RowIterator(RowList list) {
        this.list = list;
        changes = list.modCount;
    }

    public boolean hasNext() { return next != list.elementCount; }

    public Object next() {
        if (changes != list.modCount) throw new ConcurrentModificationException();
        if (next >= list.elementCount) throw new NoSuchElementException();
        mayRemove = true;
        return list.elementData[next++];
    }

    public void remove() {
        if (!mayRemove) throw new IllegalStateException();
        if (changes != list.modCount) throw new ConcurrentModificationException();
        list.remove(--next);
        mayRemove = false;
        changes = list.modCount;
    }
}
