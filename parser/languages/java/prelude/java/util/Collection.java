package java.util;

public interface Collection extends Iterable {
    int size();
    boolean isEmpty();
    boolean contains(Object item);
    boolean add(Object item);
    boolean addAll(Collection items);
    boolean remove(Object item);
    void clear();
    Object[] toArray();
}
