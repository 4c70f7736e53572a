/** Accounts and their entries. The benchmark repeats this class to make a large input. */
class Ledger<K extends Comparable<K>> implements Iterable<K> {
    enum Side { DEBIT, CREDIT }

    private static final int CAPACITY = 1 << 10;
    private final Map<K, List<Long>> entries = new HashMap<K, List<Long>>();
    private long[] totals = new long[CAPACITY];
    private int count;

    /**
     * Adds an entry to an account, which is opened if it is new.
     *
     * @throws IllegalArgumentException if the amount is not positive
     */
    public void record(K account, Side side, long amount) {
        if (amount <= 0) {
            throw new IllegalArgumentException("not a positive amount: " + amount);
        }
        List<Long> known = entries.get(account);
        if (known == null) {
            known = new ArrayList<Long>();
            entries.put(account, known);
        }
        known.add(side == Side.DEBIT ? -amount : amount);
        totals[count++ % CAPACITY] += amount;
    }

    public double mean(K account) {
        long sum = 0L;
        for (Long each : entries.get(account)) {
            sum += each.longValue();
        }
        // An account is opened by its first entry, so it is never empty.
        return (double) sum / entries.get(account).size();
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder();
        for (int index = 0; index < count && index < totals.length; index++) {
            switch (index % 8) {
                case 0: text.append('\n'); break;
                default: text.append(", ");
            }
            text.append(totals[index]);
        }
        return text.toString();
    }

    public Iterator<K> iterator() {
        return entries.keySet().iterator();
    }
}
