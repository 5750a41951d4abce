package org.cortiloop.decoders.learning;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.cortiloop.dsp.input.InputException;

/**
 * What a learnt model keeps beside its rule, so that another session can carry on.
 *
 * @param counts of the examples of movement, and of rest
 * @param products the lower triangle of the sum of x x'
 * @param trainedWeights those of the model from {@code train} with which it began; empty for none
 */
public record Experience(int trials, long[] counts, double[][] sums, double[][] products, double[] trainedWeights) {
    public Experience {
        int size = products.length;
        if (trials < 1
                || counts.length != 2
                || Math.min(counts[0], counts[1]) < 1
                || sums.length != 2
                || Arrays.stream(sums).anyMatch(sum -> sum.length != size)
                || IntStream.range(0, size).anyMatch(row -> products[row].length != row + 1)
                || (trainedWeights.length != 0 && trainedWeights.length != size)) {
            throw new InputException("The model's sums do not fit each other.");
        }
    }
}
