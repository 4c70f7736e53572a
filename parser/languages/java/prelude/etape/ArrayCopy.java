package etape;

/** `System.arraycopy`, with its checks. */
public final class ArrayCopy {
    private ArrayCopy() {}

    public static void run(Object from, int i, Object to, int j, int count) {
        if (from == null || to == null) throw new NullPointerException();
        String kind = kind(from, "source");
        String other = kind(to, "destination");
        if (kind != other) throw mismatch(kind, other);
        check(kind, length(from), i, length(to), j, count);
        if (from instanceof int[]) __array_copy((int[]) from, i, (int[]) to, j, count);
        else if (from instanceof Object[]) references((Object[]) from, i, (Object[]) to, j, count);
        else if (from instanceof char[]) __array_copy((char[]) from, i, (char[]) to, j, count);
        else if (from instanceof double[]) __array_copy((double[]) from, i, (double[]) to, j, count);
        else if (from instanceof long[]) __array_copy((long[]) from, i, (long[]) to, j, count);
        else if (from instanceof boolean[]) __array_copy((boolean[]) from, i, (boolean[]) to, j, count);
        else if (from instanceof byte[]) __array_copy((byte[]) from, i, (byte[]) to, j, count);
        else if (from instanceof short[]) __array_copy((short[]) from, i, (short[]) to, j, count);
        else __array_copy((float[]) from, i, (float[]) to, j, count);
    }

    private static String kind(Object array, String role) {
        String kind = array instanceof int[] ? "int" : array instanceof Object[] ? "object array"
            : array instanceof char[] ? "char" : array instanceof double[] ? "double" : array instanceof long[] ? "long"
            : array instanceof boolean[] ? "boolean" : array instanceof byte[] ? "byte"
            : array instanceof short[] ? "short" : array instanceof float[] ? "float" : null;
        if (kind != null) return kind;
        throw new ArrayStoreException("arraycopy: " + role + " type " + Support.name_of(array) + " is not an array");
    }

    private static int length(Object array) {
        return array instanceof int[] ? ((int[]) array).length : array instanceof Object[] ? ((Object[]) array).length
            : array instanceof char[] ? ((char[]) array).length : array instanceof double[] ? ((double[]) array).length
            : array instanceof long[] ? ((long[]) array).length : array instanceof boolean[] ? ((boolean[]) array).length
            : array instanceof byte[] ? ((byte[]) array).length : array instanceof short[] ? ((short[]) array).length
            : ((float[]) array).length;
    }

    private static void check(String kind, int fromLength, int i, int toLength, int j, int count) {
        if (i < 0) throw outside("source", i, kind, fromLength);
        if (j < 0) throw outside("destination", j, kind, toLength);
        if (count < 0) throw new ArrayIndexOutOfBoundsException("arraycopy: length " + count + " is negative");
        if (count > fromLength - i) throw outside("last source", (long) i + count, kind, fromLength);
        if (count > toLength - j) throw outside("last destination", (long) j + count, kind, toLength);
    }

    private static RuntimeException outside(String role, long index, String kind, int length) {
        return new ArrayIndexOutOfBoundsException(
            "arraycopy: " + role + " index " + index + " out of bounds for " + kind + "[" + length + "]");
    }

    private static RuntimeException mismatch(String from, String to) {
        return new ArrayStoreException("arraycopy: type mismatch: can not copy " + from + "[] into " + to + "[]");
    }

    private static void references(Object[] from, int i, Object[] to, int j, int count) {
        if (from == to) {
            __array_copy(from, i, to, j, count);
            return;
        }
        try {
            store(from, i, to, j, count);
        } catch (ArrayStoreException refusal) {
            // Java's message depends on whether one type of element extends the other.
            throw new ArrayStoreException(Support.UNKNOWN_STORE_MESSAGE);
        }
    }

    private static void store(Object[] from, int i, Object[] to, int j, int count) {
        for (int k = 0; k < count; k++) to[j + k] = from[i + k];
    }
}
