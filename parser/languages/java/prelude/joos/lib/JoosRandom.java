package joos.lib;

import java.util.Random;

public class JoosRandom {
    private final Random generator;

    public JoosRandom() { generator = new Random(); }
    public JoosRandom(int seed) { generator = new Random(seed); }

    public int nextInt() { return generator.nextInt(); }
    public void setSeed(int seed) { generator.setSeed(seed); }
}
