// Strings, builders, patterns and formats.
import java.util.Arrays;

class Text {
    public static void main(String[] args) {
        String line = "  one, two;three  ,,";
        System.out.println(Arrays.toString(line.split(",")) + Arrays.toString(line.strip().split("[,;]\\s*", -1)));
        System.out.println(line.replaceAll("(\\w)(\\w+)", "$2$1ay") + "2024-01-31".matches("\\d{4}(-\\d\\d){2}"));
        System.out.println(String.join("/", "abc".split("")) + " " + "ab".repeat(3) + " " + "aXb".replace("", "."));
        System.out.println("Stra\u00dfe \u00e9t\u00e9".toUpperCase() + " " + "\u20ac".getBytes().length + " " + "\ud83d");
        System.out.println(new StringBuilder("a\ud83d\ude00b").reverse().insert(1, 2.5f).append(new char[] { '!' }));
        String built = new String("ab");
        System.out.println((built == "ab") + " " + (built.intern() == "ab") + " " + (built.trim() == built));
        System.out.printf("%5d|%-6s|%06.2f|%,d|%x|%c|%b|%10.3e|%%%n", 42, "ab", 1.005, 1234567L, -1, 'z', null, 12345.678);
        try {
            System.out.printf("half %d%n", 0.5);
        } catch (IllegalArgumentException e) {
            System.out.println(e);
        }
    }
}
