package java.util;

public class StringTokenizer implements Enumeration {
    private final String text, delimiters;
    private final boolean givesDelimiters;
    private int position;

    public StringTokenizer(String text) { this(text, " \t\n\r\f"); }
    public StringTokenizer(String text, String delimiters) { this(text, delimiters, false); }
    public StringTokenizer(String text, String delimiters, boolean givesDelimiters) {
        this.text = (String) Objects.requireNonNull(text);
        this.delimiters = delimiters;
        this.givesDelimiters = givesDelimiters;
    }

    private boolean isDelimiter(int at) { return delimiters.indexOf(text.charAt(at)) >= 0; }

    private int startOfToken(int at) {
        while (!givesDelimiters && at < text.length() && isDelimiter(at)) at++;
        return at;
    }

    private int endOfToken(int start) {
        int end = start;
        while (end < text.length() && !isDelimiter(end)) end++;
        return end == start ? start + 1 : end;
    }

    public boolean hasMoreTokens() { return startOfToken(position) < text.length(); }
    public boolean hasMoreElements() { return hasMoreTokens(); }
    public Object nextElement() { return nextToken(); }

    public String nextToken() {
        int start = startOfToken(position);
        if (start == text.length()) throw new NoSuchElementException();
        position = endOfToken(start);
        return text.substring(start, position);
    }

    public int countTokens() {
        int count = 0;
        for (int at = startOfToken(position); at < text.length(); at = startOfToken(endOfToken(at))) count++;
        return count;
    }
}
