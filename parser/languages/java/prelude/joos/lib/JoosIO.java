package joos.lib;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;

public class JoosIO {
    /** One for all, so that no object takes lines that another should get. */
    private static BufferedReader input;

    public JoosIO() {}

    public void print(String text) { System.out.print(text); }
    public void println(String text) { System.out.println(text); }
    public void flush() { System.out.flush(); }
    public int readInt() { return Integer.parseInt(readLine()); }
    public boolean readBoolean() { return Boolean.parseBoolean(readLine()); }

    /** Null at the end. */
    public String readLine() {
        if (input == null) input = new BufferedReader(new InputStreamReader(System.in));
        try {
            return input.readLine();
        } catch (IOException closed) {
            return null;
        }
    }
}
