package java.util;

public class Random implements java.io.Serializable {
    private static final long MULTIPLIER = 0x5deece66dL, MASK = (1L << 48) - 1;

    private long state;
    /** Gaussian numbers are made in pairs. */
    private double spare;
    private boolean hasSpare;

    public Random() { this((long) __seed() << 24 ^ __seed()); }
    public Random(long seed) { setSeed(seed); }

    public void setSeed(long seed) {
        state = (seed ^ MULTIPLIER) & MASK;
        hasSpare = false;
    }

    protected int next(int bits) {
        state = state * MULTIPLIER + 11 & MASK;
        return (int) (state >>> 48 - bits);
    }

    public int nextInt() { return next(32); }
    public long nextLong() { return ((long) next(32) << 32) + next(32); }
    public boolean nextBoolean() { return next(1) != 0; }
    public float nextFloat() { return next(24) / (float) (1 << 24); }
    public double nextDouble() { return (((long) next(26) << 27) + next(27)) / (double) (1L << 53); }

    public int nextInt(int bound) {
        if (bound <= 0) throw new IllegalArgumentException("bound must be positive");
        if ((bound & bound - 1) == 0) return (int) ((long) bound * next(31) >> 31);
        // A draw in the last, partial run of `bound` numbers would favour the small results.
        int draw = next(31);
        while (draw - draw % bound + (bound - 1) < 0) draw = next(31);
        return draw % bound;
    }

    public int nextInt(int origin, int bound) {
        checkOrder(origin < bound);
        int size = bound - origin;
        int draw = nextInt();
        if ((size & size - 1) == 0) return origin + (draw & size - 1);
        if (size < 0) {
            while (draw < origin || draw >= bound) draw = nextInt();
            return draw;
        }
        for (draw >>>= 1; draw - draw % size + (size - 1) < 0; ) draw = nextInt() >>> 1;
        return origin + draw % size;
    }

    public long nextLong(long bound) {
        if (bound <= 0) throw new IllegalArgumentException("bound must be positive");
        return nextLong(0, bound);
    }

    public long nextLong(long origin, long bound) {
        checkOrder(origin < bound);
        long size = bound - origin;
        long draw = nextLong();
        if ((size & size - 1) == 0) return origin + (draw & size - 1);
        if (size < 0) {
            while (draw < origin || draw >= bound) draw = nextLong();
            return draw;
        }
        for (draw >>>= 1; draw - draw % size + (size - 1) < 0; ) draw = nextLong() >>> 1;
        return origin + draw % size;
    }

    public double nextDouble(double bound) {
        if (!(bound > 0 && Double.isFinite(bound))) throw new IllegalArgumentException("bound must be finite and positive");
        return nextDouble(0, bound);
    }

    public double nextDouble(double origin, double bound) {
        checkOrder(origin < bound && Double.isFinite(bound - origin));
        double draw = nextDouble() * (bound - origin) + origin;
        if (draw < bound) return draw;
        return bound == 0 ? -Double.MIN_VALUE : Double.longBitsToDouble(Double.doubleToLongBits(bound) + (bound > 0 ? -1 : 1));
    }

    private static void checkOrder(boolean isInOrder) {
        if (!isInOrder) throw new IllegalArgumentException("bound must be greater than origin");
    }

    /** Marsaglia's polar method. */
    public double nextGaussian() {
        hasSpare = !hasSpare;
        if (!hasSpare) return spare;
        while (true) {
            double x = 2 * nextDouble() - 1;
            double y = 2 * nextDouble() - 1;
            double square = x * x + y * y;
            if (square >= 1 || square == 0) continue;
            double scale = __sqrt(-2 * __portable_log(square) / square);
            spare = y * scale;
            return x * scale;
        }
    }
}
