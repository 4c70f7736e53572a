// The wrapper classes, Math and Random.
import java.util.Random;

class Numbers {
    public static void main(String[] args) {
        Integer small = 127, sameSmall = 127, large = 128, sameLarge = 128;
        System.out.println((small == sameSmall) + " " + (large == sameLarge) + " " + large.equals(sameLarge) + " " + large.equals(128L));
        System.out.println(Integer.toBinaryString(-8) + " " + Long.toString(Long.MIN_VALUE, 36) + " " + Integer.parseInt("-ff", 16));
        System.out.println(2e23 + " " + Double.MIN_VALUE + " " + Float.MAX_VALUE + " " + 1.1f * 1.1f + " " + Double.parseDouble(" 1e3d "));
        System.out.println(Double.compare(0.0, -0.0) + " " + Double.valueOf(1.5).hashCode() + " " + Math.min(0.0, -0.0));
        System.out.println(Math.round(0.49999999999999994) + " " + Math.floorMod(-7, 3) + " " + Math.rint(2.5) + " " + Math.acos(0.3));
        Random random = new Random(42);
        System.out.println(random.nextInt() + " " + random.nextInt(10) + " " + random.nextInt(5, 50) + " " + random.nextLong());
        System.out.println(random.nextDouble() + " " + random.nextBoolean() + " " + random.nextFloat());
        for (String text : new String[] { "2147483648", "", "+7", null }) {
            try {
                System.out.println(Math.addExact(Integer.parseInt(text), Integer.MAX_VALUE));
            } catch (RuntimeException e) {
                System.out.println(e);
            }
        }
    }
}
