package shop;

public class Item {
    public final String name;
    private final int cents;

    public Item(String name, int cents) {
        this.name = name;
        this.cents = cents;
    }

    public int share(int guests) {
        return cents / guests;
    }
}
