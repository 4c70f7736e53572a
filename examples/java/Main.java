import shop.Item;

/** Shares a bill between as many guests as the argument says, or between four. */
public class Main {
    public static void main(String[] arguments) {
        int guests = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 4;
        Item[] bill = { new Item("soup", 1200), new Item("tart", 1800) };
        for (Item item : bill) {
            System.out.println(item.name + ": " + item.share(guests) + " cents each");
        }
    }
}
