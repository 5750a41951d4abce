package org.cortiloop.decoders.trajectory;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.cortiloop.dsp.statistics.Vectors;

/**
 * The fixed, random part of an echo state network, at a spectral radius of 1 and with weights of unit size.
 *
 * @param sources for each unit, the units that it listens to
 * @param weights of those connections
 * @param inputSigns for each input, a {@code +} or {@code -} for each unit
 * @param biases from -1 to 1
 */
public record Reservoir(int[][] sources, float[][] weights, List<String> inputSigns, float[] biases) {
    /** That of a Wiener filter. */
    static final Reservoir NONE = new Reservoir(new int[0][], new float[0][], List.of(), new float[0]);

    private static final int POWER_STEPS = 1500;

    public Reservoir {
        int units = biases.length;
        boolean whole = sources.length == units
                && weights.length == units
                && inputSigns.stream().allMatch(signs -> signs.length() == units);
        for (int unit = 0; whole && unit < units; unit++) {
            whole = sources[unit].length == weights[unit].length
                    && Arrays.stream(sources[unit]).allMatch(source -> source >= 0 && source < units);
        }
        if (!whole) {
            throw new IllegalArgumentException("The reservoir's parts differ in size");
        }
    }

    /** Every unit gets the same number of connections, so that even a small reservoir has loops. */
    static Reservoir draw(int units, double connectivity, int inputCount, long seed) {
        Random random = new Random(seed);
        int each = (int) Math.max(1, Math.round(connectivity * units));
        int[][] sources = new int[units][];
        float[][] weights = new float[units][each];
        float[] biases = new float[units];
        for (int unit = 0; unit < units; unit++) {
            BitSet chosen = new BitSet();
            for (int k = 0; k < each; k++) {
                int source = random.nextInt(units);
                while (chosen.get(source)) {
                    source = random.nextInt(units);
                }
                chosen.set(source);
                weights[unit][k] = 2 * random.nextFloat() - 1;
            }
            sources[unit] = chosen.stream().toArray();
            biases[unit] = 2 * random.nextFloat() - 1;
        }
        List<String> signs = new ArrayList<>();
        for (int input = 0; input < inputCount; input++) {
            StringBuilder row = new StringBuilder();
            IntStream.range(0, units).forEach(unit -> row.append(random.nextBoolean() ? '+' : '-'));
            signs.add(row.toString());
        }
        double radius = new Reservoir(sources, weights, signs, biases).spectralRadius(1, 0);
        for (float[] row : weights) {
            for (int k = 0; k < each; k++) {
                row[k] = (float) (row[k] / radius);
            }
        }
        return new Reservoir(sources, weights, signs, biases);
    }

    int units() {
        return biases.length;
    }

    /** The same units for the first so many inputs. */
    Reservoir forInputs(int count) {
        return new Reservoir(sources, weights, List.copyOf(inputSigns.subList(0, count)), biases);
    }

    /**
     * That of {@code factor W + diagonal I}, from how fast its powers grow. The largest eigenvalues of a random matrix
     * are complex and lie close together, so no single step of a power iteration would tell; the mean growth does, to
     * about a thousandth, at a hundredth of the cost of all eigenvalues.
     */
    double spectralRadius(double factor, double diagonal) {
        double[] vector = Vectors.of(units(), unit -> biases[unit]);
        double[] next = new double[units()];
        double logGrowth = 0;
        for (int step = 0; step < 2 * POWER_STEPS; step++) {
            double squares = 0;
            for (int unit = 0; unit < next.length; unit++) {
                next[unit] = factor * heardBy(unit, vector) + diagonal * vector[unit];
                squares += next[unit] * next[unit];
            }
            double length = Math.sqrt(squares);
            if (length == 0) {
                return 0;
            }
            for (int unit = 0; unit < next.length; unit++) {
                vector[unit] = next[unit] / length;
            }
            logGrowth += step < POWER_STEPS ? 0 : StrictMath.log(length);
        }
        return StrictMath.exp(logGrowth / POWER_STEPS);
    }

    double heardBy(int unit, double[] state) {
        int[] from = sources[unit];
        float[] by = weights[unit];
        double sum = 0;
        for (int k = 0; k < from.length; k++) {
            sum += by[k] * state[from[k]];
        }
        return sum;
    }
}
