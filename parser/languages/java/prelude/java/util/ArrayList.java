package java.util;

public class ArrayList extends RowList {
    public ArrayList() { super(0); }
    public ArrayList(int capacity) { super(capacity); }
    public ArrayList(Collection items) { super(items); }

    public Object get(int index) { return elementData[Objects.checkIndex(index, elementCount)]; }
    public Object set(int index, Object item) { return replaceInRow(Objects.checkIndex(index, elementCount), item); }
    public Object remove(int index) { return removeFromRow(Objects.checkIndex(index, elementCount)); }

    public void add(int index, Object item) {
        if (index < 0 || index > elementCount) throw new IndexOutOfBoundsException("Index: " + index + ", Size: " + elementCount);
        insertInRow(index, item);
    }
}
