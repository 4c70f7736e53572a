// Arrays, and lists without type arguments.
import java.util.*;

class Lists {
    public static void main(String[] args) {
        double[] numbers = { 2.5, Double.NaN, 0.0, -0.0, -7 };
        Arrays.sort(numbers);
        System.out.println(Arrays.toString(numbers) + " " + Arrays.binarySearch(numbers, 1));
        String[] words = { "pear", "fig", "apple" };
        Arrays.sort(words);
        Object[] longer = Arrays.copyOf(words, 4);
        System.out.println(Arrays.toString(longer) + " " + longer.getClass().getSimpleName());
        int[][] grid = { { 1, 2, 3 }, new int[2], null };
        System.arraycopy(grid[0], 0, grid[0], 1, 2);
        Arrays.fill(grid[1], 9);
        System.out.println(Arrays.deepToString(grid) + " " + Arrays.equals(grid[1], new int[] { 9, 9 }));

        Stack stack = new Stack();
        for (String word : words) stack.push(word);
        List list = new ArrayList(stack);
        System.out.println(list.equals(stack) + " " + stack.pop() + " " + stack.search("apple") + " " + list.remove(1) + " " + list);
        for (Enumeration rest = stack.elements(); rest.hasMoreElements(); ) System.out.println(rest.nextElement());
        try {
            for (Iterator rest = list.iterator(); rest.hasNext(); ) list.add(rest.next());
        } catch (ConcurrentModificationException e) {
            System.out.println(e + " " + list);
        }
    }
}
