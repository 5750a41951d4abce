package org.cortiloop.benchmarks.workload;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.cortiloop.dsp.lanes.Instructions;
import org.cortiloop.dsp.statistics.PermutationTest;

/** Times the screening's permutation test, for {@code benchmarks/scripts/permutation_numpy.py}. */
final class PermutationWorkload {
    private static final int REPEATS = 3;

    private PermutationWorkload() {}

    /**
     * Takes a file of big-endian doubles with a row for each feature, the number of trials, whose first half is movement, and
     * the number of shuffles. Prints the seconds and the threshold of each repeat, the first with a cold compiler.
     */
    public static void main(String[] arguments) throws IOException {
        ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(Path.of(arguments[0])));
        boolean[] labels = new boolean[Integer.parseInt(arguments[1])];
        Arrays.fill(labels, 0, labels.length / 2, true);
        double[][] features = new double[bytes.remaining() / Double.BYTES / labels.length][labels.length];
        for (double[] row : features) {
            Arrays.setAll(row, trial -> bytes.getDouble());
        }
        for (int repeat = 0; repeat < REPEATS; repeat++) {
            long startNs = System.nanoTime();
            PermutationTest test =
                    new PermutationTest(features, labels, Integer.parseInt(arguments[2]), 1, Instructions.best());
            IntStream.range(0, test.blockCount()).parallel().forEach(test::runBlock);
            double threshold = test.threshold(0.01);
            System.out.println((double) (System.nanoTime() - startNs) / 1e9 + " " + threshold);
        }
    }
}
