// Standard input by bytes, and then by words and lines.
import java.io.*;
import java.util.*;

class Input {
    public static void main(String[] args) throws IOException {
        for (int next = System.in.read(); next != '\n'; next = System.in.read()) System.out.write(next);
        System.out.println();
        Scanner in = new Scanner(System.in);
        System.out.println(in.nextInt() + in.nextDouble() + " " + in.nextBoolean() + " [" + in.nextLine() + "]");
        try {
            in.nextInt();
        } catch (InputMismatchException e) {
            System.out.println(e + " at [" + in.nextLine() + "]");
        }
        while (in.hasNextLine()) System.out.println(in.nextLine().length());
        // The scanner has taken everything.
        System.out.println(new BufferedReader(new InputStreamReader(System.in)).readLine());
    }
}
