package java.util;

public interface List extends Collection {
    Object get(int index);
    Object set(int index, Object item);
    void add(int index, Object item);
    Object remove(int index);
    int indexOf(Object item);
    int lastIndexOf(Object item);
}
