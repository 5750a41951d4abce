package org.cortiloop.server.paradigm.speller;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Draws the lines of each repetition in random order, and the time from one onset to the next. */
final class FlashOrder {
    private final Random random;
    private final int[] lines;
    private final double leastSamples;
    private final double rangeSamples;
    private int next;

    FlashOrder(int lineCount, FlashSettings flashes, double rateHz, long seed) {
        random = new Random(seed);
        lines = IntStream.range(0, lineCount).toArray();
        List<Double> gapMs = flashes.gapMs();
        leastSamples = (flashes.durationMs() + gapMs.get(0)) * rateHz / 1000;
        rangeSamples = (gapMs.get(gapMs.size() - 1) - gapMs.get(0)) * rateHz / 1000;
    }

    void beginLetter() {
        next = 0;
    }

    int nextLine() {
        // The last line of a repetition stands last, so leaving that place out keeps it from flashing twice in a row.
        int choices = lines.length - Math.max(1, next);
        int chosen = next + random.nextInt(choices);
        int line = lines[chosen];
        lines[chosen] = lines[next];
        lines[next] = line;
        next = (next + 1) % lines.length;
        return line;
    }

    double nextIntervalSamples() {
        return leastSamples + rangeSamples * random.nextDouble();
    }
}
