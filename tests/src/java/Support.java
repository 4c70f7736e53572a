class Checked extends Exception { Checked(String message) { super(message); } }
class Narrow extends Checked { Narrow() { super("narrow"); } }
class Unchecked extends RuntimeException { Unchecked(int code) { super("code " + code); } }
class Resource implements AutoCloseable {
  final int code;
  Resource(int code) { this.code = code; }
  public void close() { if (T.log(code) % 3 == 0) throw new Unchecked(code); }
}
class T {
  static int calls;
  static int log(int value) { System.out.print("<" + value + ">"); return value; }
  static boolean log(boolean value) { System.out.print(value ? "<t>" : "<f>"); return value; }
  static void risk(int code) throws Checked {
    if (code % 5 == 0) throw new Checked("risk");
    if (code % 5 == 1) throw new Narrow();
  }
  static void caught(Throwable thrown) {
    boolean isPlain = thrown instanceof ArithmeticException || thrown instanceof Checked
      || thrown instanceof Unchecked || thrown instanceof ArrayIndexOutOfBoundsException;
    System.out.println(isPlain ? thrown.toString() : thrown.getClass().getName());
  }
}
