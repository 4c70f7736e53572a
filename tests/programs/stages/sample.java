class Sample {
    static int twice(int n) { return 2 * n; }

    public static void main(String[] arguments) {
        System.out.println(twice(21));
    }
}
