package org.cortiloop.drivers.probe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;

/** When each block came, and from that how unevenly. */
final class Arrivals {
    private final List<List<Block>> stretches = new ArrayList<>();
    private List<Block> current = new ArrayList<>();
    private long frames;
    private long count;

    private record Block(long frames, long arrivalNs) {}

    void onBlock(int frameCount, long arrivalNs) {
        if (current.isEmpty()) {
            stretches.add(current);
        }
        frames += frameCount;
        count++;
        current.add(new Block(frames, arrivalNs));
    }

    void onGap() {
        current = new ArrayList<>();
    }

    double meanBlockMs(double rateHz) {
        return 1000 * (double) frames / (double) Math.max(1, count) / rateHz;
    }

    Map<String, Double> jitterMs(double rateHz) {
        double[] sorted = stretches.stream()
                .flatMapToDouble(blocks -> latenessMs(blocks, rateHz))
                .sorted()
                .toArray();
        Map<String, Double> percentiles = new LinkedHashMap<>();
        if (sorted.length > 0) {
            percentiles.put("p50", sorted[sorted.length / 2]);
            percentiles.put("p99", sorted[(int) (sorted.length * 0.99)]);
            percentiles.put("max", sorted[sorted.length - 1]);
        }
        return percentiles;
    }

    private static DoubleStream latenessMs(List<Block> blocks, double rateHz) {
        double[] lagsMs = blocks.stream()
                .mapToDouble(
                        block -> (double) (block.arrivalNs() - blocks.get(0).arrivalNs()) / 1e6
                                - 1000 * (double) block.frames() / rateHz)
                .toArray();
        double earliestMs = Arrays.stream(lagsMs).min().orElseThrow();
        return Arrays.stream(lagsMs).map(lagMs -> lagMs - earliestMs);
    }
}
