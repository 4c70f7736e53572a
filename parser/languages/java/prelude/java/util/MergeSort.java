package java.util;

/** A stable sort. `spare` holds the left half while the two halves are merged. */
final class MergeSort {
    private MergeSort() {}

    static void sort(int[] row, int from, int to, int[] spare) {
        if (to - from < 2) return;
        int half = (to - from) / 2;
        int right = from + half;
        sort(row, from, right, spare);
        sort(row, right, to, spare);
        __array_copy(row, from, spare, 0, half);
        for (int left = 0; left < half; from++)
            row[from] = right < to && row[right] < spare[left] ? row[right++] : spare[left++];
    }

    static void sort(long[] row, int from, int to, long[] spare) {
        if (to - from < 2) return;
        int half = (to - from) / 2;
        int right = from + half;
        sort(row, from, right, spare);
        sort(row, right, to, spare);
        __array_copy(row, from, spare, 0, half);
        for (int left = 0; left < half; from++)
            row[from] = right < to && row[right] < spare[left] ? row[right++] : spare[left++];
    }

    static void sort(Object[] row, int from, int to, Object[] spare, Comparator order) {
        if (to - from < 2) return;
        int half = (to - from) / 2;
        int right = from + half;
        sort(row, from, right, spare, order);
        sort(row, right, to, spare, order);
        __array_copy(row, from, spare, 0, half);
        for (int left = 0; left < half; from++)
            row[from] = right < to && isBefore(row[right], spare[left], order) ? row[right++] : spare[left++];
    }

    private static boolean isBefore(Object a, Object b, Comparator order) {
        return (order == null ? ((Comparable) a).compareTo(b) : order.compare(a, b)) < 0;
    }
}
