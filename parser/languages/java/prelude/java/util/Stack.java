package java.util;

public class Stack extends Vector {
    public Stack() {}

    public boolean empty() { return size() == 0; }

    public Object push(Object item) {
        addElement(item);
        return item;
    }

    public Object peek() {
        if (size() == 0) throw new EmptyStackException();
        return elementAt(size() - 1);
    }

    public Object pop() {
        Object top = peek();
        removeElementAt(size() - 1);
        return top;
    }

    public int search(Object item) {
        int index = lastIndexOf(item);
        return index < 0 ? -1 : size() - index;
    }
}
