package java.util;

/** Each method comes once for each type of element. */
public class Arrays {
    private Arrays() {}

    public static String toString(boolean[] row) {
        if (row == null) return "null";
        String[] shown = new String[row.length];
        for (int i = 0; i < row.length; i++) shown[i] = String.valueOf(row[i]);
        return listed(shown);
    }
    public static String toString(char[] row) {
        if (row == null) return "null";
        String[] shown = new String[row.length];
        for (int i = 0; i < row.length; i++) shown[i] = String.valueOf(row[i]);
        return listed(shown);
    }
    public static String toString(byte[] row) {
        if (row == null) return "null";
        String[] shown = new String[row.length];
        for (int i = 0; i < row.length; i++) shown[i] = String.valueOf(row[i]);
        return listed(shown);
    }
    public static String toString(short[] row) {
        if (row == null) return "null";
        String[] shown = new String[row.length];
        for (int i = 0; i < row.length; i++) shown[i] = String.valueOf(row[i]);
        return listed(shown);
    }
    public static String toString(int[] row) {
        if (row == null) return "null";
        String[] shown = new String[row.length];
        for (int i = 0; i < row.length; i++) shown[i] = String.valueOf(row[i]);
        return listed(shown);
    }
    public static String toString(long[] row) {
        if (row == null) return "null";
        String[] shown = new String[row.length];
        for (int i = 0; i < row.length; i++) shown[i] = String.valueOf(row[i]);
        return listed(shown);
    }
    public static String toString(float[] row) {
        if (row == null) return "null";
        String[] shown = new String[row.length];
        for (int i = 0; i < row.length; i++) shown[i] = String.valueOf(row[i]);
        return listed(shown);
    }
    public static String toString(double[] row) {
        if (row == null) return "null";
        String[] shown = new String[row.length];
        for (int i = 0; i < row.length; i++) shown[i] = String.valueOf(row[i]);
        return listed(shown);
    }
    public static String toString(Object[] row) {
        if (row == null) return "null";
        String[] shown = new String[row.length];
        for (int i = 0; i < row.length; i++) shown[i] = String.valueOf(row[i]);
        return listed(shown);
    }

    private static String listed(String[] shown) { return "[" + String.join(", ", shown) + "]"; }

    public static String deepToString(Object[] row) { return deeply(row, null); }

    /** `path` is a list of the arrays around `value`, each a pair of an array and the rest. */
    private static String deeply(Object value, Object[] path) {
        if (value instanceof boolean[]) return toString((boolean[]) value);
        if (value instanceof char[]) return toString((char[]) value);
        if (value instanceof byte[]) return toString((byte[]) value);
        if (value instanceof short[]) return toString((short[]) value);
        if (value instanceof int[]) return toString((int[]) value);
        if (value instanceof long[]) return toString((long[]) value);
        if (value instanceof float[]) return toString((float[]) value);
        if (value instanceof double[]) return toString((double[]) value);
        if (!(value instanceof Object[])) return String.valueOf(value);
        for (Object[] outer = path; outer != null; outer = (Object[]) outer[1])
            if (outer[0] == value) return "[...]";
        Object[] row = (Object[]) value;
        String[] shown = new String[row.length];
        for (int i = 0; i < row.length; i++) shown[i] = deeply(row[i], new Object[] { row, path });
        return listed(shown);
    }

    public static boolean equals(boolean[] a, boolean[] b) {
        if (a == null || b == null || a.length != b.length) return a == b;
        for (int i = 0; i < a.length; i++) if (a[i] != b[i]) return false;
        return true;
    }
    public static boolean equals(char[] a, char[] b) {
        if (a == null || b == null || a.length != b.length) return a == b;
        for (int i = 0; i < a.length; i++) if (a[i] != b[i]) return false;
        return true;
    }
    public static boolean equals(byte[] a, byte[] b) {
        if (a == null || b == null || a.length != b.length) return a == b;
        for (int i = 0; i < a.length; i++) if (a[i] != b[i]) return false;
        return true;
    }
    public static boolean equals(short[] a, short[] b) {
        if (a == null || b == null || a.length != b.length) return a == b;
        for (int i = 0; i < a.length; i++) if (a[i] != b[i]) return false;
        return true;
    }
    public static boolean equals(int[] a, int[] b) {
        if (a == null || b == null || a.length != b.length) return a == b;
        for (int i = 0; i < a.length; i++) if (a[i] != b[i]) return false;
        return true;
    }
    public static boolean equals(long[] a, long[] b) {
        if (a == null || b == null || a.length != b.length) return a == b;
        for (int i = 0; i < a.length; i++) if (a[i] != b[i]) return false;
        return true;
    }
    public static boolean equals(float[] a, float[] b) {
        if (a == null || b == null || a.length != b.length) return a == b;
        for (int i = 0; i < a.length; i++) if (Float.compare(a[i], b[i]) != 0) return false;
        return true;
    }
    public static boolean equals(double[] a, double[] b) {
        if (a == null || b == null || a.length != b.length) return a == b;
        for (int i = 0; i < a.length; i++) if (Double.compare(a[i], b[i]) != 0) return false;
        return true;
    }
    public static boolean equals(Object[] a, Object[] b) {
        if (a == null || b == null || a.length != b.length) return a == b;
        for (int i = 0; i < a.length; i++) if (!Objects.equals(a[i], b[i])) return false;
        return true;
    }

    public static boolean deepEquals(Object[] a, Object[] b) {
        if (a == b || a == null || b == null || a.length != b.length) return a == b;
        for (int i = 0; i < a.length; i++) if (!areDeeplyEqual(a[i], b[i])) return false;
        return true;
    }

    private static boolean areDeeplyEqual(Object a, Object b) {
        if (a instanceof Object[] && b instanceof Object[]) return deepEquals((Object[]) a, (Object[]) b);
        if (a instanceof boolean[] && b instanceof boolean[]) return equals((boolean[]) a, (boolean[]) b);
        if (a instanceof char[] && b instanceof char[]) return equals((char[]) a, (char[]) b);
        if (a instanceof byte[] && b instanceof byte[]) return equals((byte[]) a, (byte[]) b);
        if (a instanceof short[] && b instanceof short[]) return equals((short[]) a, (short[]) b);
        if (a instanceof int[] && b instanceof int[]) return equals((int[]) a, (int[]) b);
        if (a instanceof long[] && b instanceof long[]) return equals((long[]) a, (long[]) b);
        if (a instanceof float[] && b instanceof float[]) return equals((float[]) a, (float[]) b);
        if (a instanceof double[] && b instanceof double[]) return equals((double[]) a, (double[]) b);
        return Objects.equals(a, b);
    }

    private static void checkRange(int length, int from, int to) {
        if (from > to) throw new IllegalArgumentException("fromIndex(" + from + ") > toIndex(" + to + ")");
        if (from < 0 || to > length) throw new ArrayIndexOutOfBoundsException(from < 0 ? from : to);
    }

    public static void fill(boolean[] row, boolean value) { fill(row, 0, row.length, value); }
    public static void fill(char[] row, char value) { fill(row, 0, row.length, value); }
    public static void fill(byte[] row, byte value) { fill(row, 0, row.length, value); }
    public static void fill(short[] row, short value) { fill(row, 0, row.length, value); }
    public static void fill(int[] row, int value) { fill(row, 0, row.length, value); }
    public static void fill(long[] row, long value) { fill(row, 0, row.length, value); }
    public static void fill(float[] row, float value) { fill(row, 0, row.length, value); }
    public static void fill(double[] row, double value) { fill(row, 0, row.length, value); }
    public static void fill(Object[] row, Object value) { fill(row, 0, row.length, value); }

    public static void fill(boolean[] row, int from, int to, boolean value) {
        checkRange(row.length, from, to);
        for (int i = from; i < to; i++) row[i] = value;
    }
    public static void fill(char[] row, int from, int to, char value) {
        checkRange(row.length, from, to);
        for (int i = from; i < to; i++) row[i] = value;
    }
    public static void fill(byte[] row, int from, int to, byte value) {
        checkRange(row.length, from, to);
        for (int i = from; i < to; i++) row[i] = value;
    }
    public static void fill(short[] row, int from, int to, short value) {
        checkRange(row.length, from, to);
        for (int i = from; i < to; i++) row[i] = value;
    }
    public static void fill(int[] row, int from, int to, int value) {
        checkRange(row.length, from, to);
        for (int i = from; i < to; i++) row[i] = value;
    }
    public static void fill(long[] row, int from, int to, long value) {
        checkRange(row.length, from, to);
        for (int i = from; i < to; i++) row[i] = value;
    }
    public static void fill(float[] row, int from, int to, float value) {
        checkRange(row.length, from, to);
        for (int i = from; i < to; i++) row[i] = value;
    }
    public static void fill(double[] row, int from, int to, double value) {
        checkRange(row.length, from, to);
        for (int i = from; i < to; i++) row[i] = value;
    }
    public static void fill(Object[] row, int from, int to, Object value) {
        checkRange(row.length, from, to);
        for (int i = from; i < to; i++) row[i] = value;
    }

    public static boolean[] copyOf(boolean[] row, int length) { return copyOfRange(row, 0, size(length)); }
    public static char[] copyOf(char[] row, int length) { return copyOfRange(row, 0, size(length)); }
    public static byte[] copyOf(byte[] row, int length) { return copyOfRange(row, 0, size(length)); }
    public static short[] copyOf(short[] row, int length) { return copyOfRange(row, 0, size(length)); }
    public static int[] copyOf(int[] row, int length) { return copyOfRange(row, 0, size(length)); }
    public static long[] copyOf(long[] row, int length) { return copyOfRange(row, 0, size(length)); }
    public static float[] copyOf(float[] row, int length) { return copyOfRange(row, 0, size(length)); }
    public static double[] copyOf(double[] row, int length) { return copyOfRange(row, 0, size(length)); }
    public static Object[] copyOf(Object[] row, int length) { return copyOfRange(row, 0, size(length)); }

    public static boolean[] copyOfRange(boolean[] row, int from, int to) {
        boolean[] copy = new boolean[size(from, to)];
        System.arraycopy(row, from, copy, 0, (to < row.length ? to : row.length) - from);
        return copy;
    }
    public static char[] copyOfRange(char[] row, int from, int to) {
        char[] copy = new char[size(from, to)];
        System.arraycopy(row, from, copy, 0, (to < row.length ? to : row.length) - from);
        return copy;
    }
    public static byte[] copyOfRange(byte[] row, int from, int to) {
        byte[] copy = new byte[size(from, to)];
        System.arraycopy(row, from, copy, 0, (to < row.length ? to : row.length) - from);
        return copy;
    }
    public static short[] copyOfRange(short[] row, int from, int to) {
        short[] copy = new short[size(from, to)];
        System.arraycopy(row, from, copy, 0, (to < row.length ? to : row.length) - from);
        return copy;
    }
    public static int[] copyOfRange(int[] row, int from, int to) {
        int[] copy = new int[size(from, to)];
        System.arraycopy(row, from, copy, 0, (to < row.length ? to : row.length) - from);
        return copy;
    }
    public static long[] copyOfRange(long[] row, int from, int to) {
        long[] copy = new long[size(from, to)];
        System.arraycopy(row, from, copy, 0, (to < row.length ? to : row.length) - from);
        return copy;
    }
    public static float[] copyOfRange(float[] row, int from, int to) {
        float[] copy = new float[size(from, to)];
        System.arraycopy(row, from, copy, 0, (to < row.length ? to : row.length) - from);
        return copy;
    }
    public static double[] copyOfRange(double[] row, int from, int to) {
        double[] copy = new double[size(from, to)];
        System.arraycopy(row, from, copy, 0, (to < row.length ? to : row.length) - from);
        return copy;
    }
    public static Object[] copyOfRange(Object[] row, int from, int to) {
        Object[] copy = __array_like(row, size(from, to));
        System.arraycopy(row, from, copy, 0, (to < row.length ? to : row.length) - from);
        return copy;
    }

    private static int size(int length) {
        if (length < 0) throw new NegativeArraySizeException(String.valueOf(length));
        return length;
    }

    private static int size(int from, int to) {
        if (to - from < 0) throw new IllegalArgumentException(from + " > " + to);
        return to - from;
    }

    public static int binarySearch(char[] row, char key) { return binarySearch(row, 0, row.length, key); }
    public static int binarySearch(byte[] row, byte key) { return binarySearch(row, 0, row.length, key); }
    public static int binarySearch(short[] row, short key) { return binarySearch(row, 0, row.length, key); }
    public static int binarySearch(int[] row, int key) { return binarySearch(row, 0, row.length, key); }
    public static int binarySearch(long[] row, long key) { return binarySearch(row, 0, row.length, key); }
    public static int binarySearch(float[] row, float key) { return binarySearch(row, 0, row.length, key); }
    public static int binarySearch(double[] row, double key) { return binarySearch(row, 0, row.length, key); }
    public static int binarySearch(Object[] row, Object key) { return binarySearch(row, 0, row.length, key); }

    public static int binarySearch(char[] row, int from, int to, char key) {
        checkRange(row.length, from, to);
        while (from < to) {
            int middle = from + to - 1 >>> 1;
            int order = Character.compare(row[middle], key);
            if (order == 0) return middle;
            if (order < 0) from = middle + 1; else to = middle;
        }
        return -from - 1;
    }
    public static int binarySearch(byte[] row, int from, int to, byte key) {
        checkRange(row.length, from, to);
        while (from < to) {
            int middle = from + to - 1 >>> 1;
            int order = Byte.compare(row[middle], key);
            if (order == 0) return middle;
            if (order < 0) from = middle + 1; else to = middle;
        }
        return -from - 1;
    }
    public static int binarySearch(short[] row, int from, int to, short key) {
        checkRange(row.length, from, to);
        while (from < to) {
            int middle = from + to - 1 >>> 1;
            int order = Short.compare(row[middle], key);
            if (order == 0) return middle;
            if (order < 0) from = middle + 1; else to = middle;
        }
        return -from - 1;
    }
    public static int binarySearch(int[] row, int from, int to, int key) {
        checkRange(row.length, from, to);
        while (from < to) {
            int middle = from + to - 1 >>> 1;
            int order = Integer.compare(row[middle], key);
            if (order == 0) return middle;
            if (order < 0) from = middle + 1; else to = middle;
        }
        return -from - 1;
    }
    public static int binarySearch(long[] row, int from, int to, long key) {
        checkRange(row.length, from, to);
        while (from < to) {
            int middle = from + to - 1 >>> 1;
            int order = Long.compare(row[middle], key);
            if (order == 0) return middle;
            if (order < 0) from = middle + 1; else to = middle;
        }
        return -from - 1;
    }
    public static int binarySearch(float[] row, int from, int to, float key) {
        checkRange(row.length, from, to);
        while (from < to) {
            int middle = from + to - 1 >>> 1;
            int order = Float.compare(row[middle], key);
            if (order == 0) return middle;
            if (order < 0) from = middle + 1; else to = middle;
        }
        return -from - 1;
    }
    public static int binarySearch(double[] row, int from, int to, double key) {
        checkRange(row.length, from, to);
        while (from < to) {
            int middle = from + to - 1 >>> 1;
            int order = Double.compare(row[middle], key);
            if (order == 0) return middle;
            if (order < 0) from = middle + 1; else to = middle;
        }
        return -from - 1;
    }
    public static int binarySearch(Object[] row, int from, int to, Object key) {
        checkRange(row.length, from, to);
        while (from < to) {
            int middle = from + to - 1 >>> 1;
            int order = ((Comparable) row[middle]).compareTo(key);
            if (order == 0) return middle;
            if (order < 0) from = middle + 1; else to = middle;
        }
        return -from - 1;
    }

    public static void sort(char[] row) { sort(row, 0, row.length); }
    public static void sort(byte[] row) { sort(row, 0, row.length); }
    public static void sort(short[] row) { sort(row, 0, row.length); }
    public static void sort(int[] row) { sort(row, 0, row.length); }
    public static void sort(long[] row) { sort(row, 0, row.length); }
    public static void sort(float[] row) { sort(row, 0, row.length); }
    public static void sort(double[] row) { sort(row, 0, row.length); }
    public static void sort(Object[] row) { sort(row, 0, row.length); }
    public static void sort(Object[] row, Comparator order) { sort(row, 0, row.length, order); }
    public static void sort(Object[] row, int from, int to) { sort(row, from, to, null); }

    public static void sort(Object[] row, int from, int to, Comparator order) {
        checkRange(row.length, from, to);
        MergeSort.sort(row, from, to, new Object[(to - from) / 2], order);
    }
    public static void sort(int[] row, int from, int to) {
        checkRange(row.length, from, to);
        MergeSort.sort(row, from, to, new int[(to - from) / 2]);
    }
    public static void sort(long[] row, int from, int to) {
        checkRange(row.length, from, to);
        MergeSort.sort(row, from, to, new long[(to - from) / 2]);
    }

    // The other types are sorted as whole numbers of the same order.
    public static void sort(char[] row, int from, int to) {
        checkRange(row.length, from, to);
        int[] keys = new int[to - from];
        for (int i = from; i < to; i++) keys[i - from] = row[i];
        sort(keys);
        for (int i = from; i < to; i++) row[i] = (char) keys[i - from];
    }
    public static void sort(byte[] row, int from, int to) {
        checkRange(row.length, from, to);
        int[] keys = new int[to - from];
        for (int i = from; i < to; i++) keys[i - from] = row[i];
        sort(keys);
        for (int i = from; i < to; i++) row[i] = (byte) keys[i - from];
    }
    public static void sort(short[] row, int from, int to) {
        checkRange(row.length, from, to);
        int[] keys = new int[to - from];
        for (int i = from; i < to; i++) keys[i - from] = row[i];
        sort(keys);
        for (int i = from; i < to; i++) row[i] = (short) keys[i - from];
    }
    public static void sort(float[] row, int from, int to) {
        checkRange(row.length, from, to);
        int[] keys = new int[to - from];
        for (int i = from; i < to; i++) keys[i - from] = ordered(Float.floatToIntBits(row[i]));
        sort(keys);
        for (int i = from; i < to; i++) row[i] = Float.intBitsToFloat(ordered(keys[i - from]));
    }
    public static void sort(double[] row, int from, int to) {
        checkRange(row.length, from, to);
        long[] keys = new long[to - from];
        for (int i = from; i < to; i++) keys[i - from] = ordered(Double.doubleToLongBits(row[i]));
        sort(keys);
        for (int i = from; i < to; i++) row[i] = Double.longBitsToDouble(ordered(keys[i - from]));
    }

    // The bits of negative floats grow as the floats fall. Each of these undoes itself.
    private static int ordered(int bits) { return bits < 0 ? bits ^ Integer.MAX_VALUE : bits; }
    private static long ordered(long bits) { return bits < 0 ? bits ^ Long.MAX_VALUE : bits; }
}
