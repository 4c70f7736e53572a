// The classes and messages of the library's exceptions.
import java.util.*;

class Messages {
    static void attempt(int which) throws Exception {
        switch (which) {
            case 0: "abc".charAt(3); break;
            case 1: "abc".substring(2, 1); break;
            case 2: new StringBuilder("abc").deleteCharAt(3); break;
            case 3: System.arraycopy(new int[2], 1, new int[3], 0, 2); break;
            case 4: System.arraycopy(new int[2], 0, new long[2], 0, 2); break;
            case 5: new Vector().elementAt(0); break;
            case 6: new ArrayList().get(0); break;
            case 7: new Stack().pop(); break;
            case 8: new Scanner("99999999999").nextInt(); break;
            case 9: String.format("%s and %5s", "one"); break;
            case 10: Byte.parseByte("300"); break;
            case 11: Double.parseDouble("1.2.3"); break;
            default: throw new Exception(new IllegalStateException("inner"));
        }
    }

    public static void main(String[] args) {
        for (int which = 0; which <= 12; which++) {
            try {
                attempt(which);
            } catch (Exception e) {
                System.out.println(e.getClass().getSimpleName() + " | " + e.getMessage() + " | " + e.getCause());
            }
        }
    }
}
