package org.cortiloop.drivers.stimulator;

import java.util.List;

/** One stimulus exactly as the device will play it: steps of constant current, of which negative ones are cathodic. */
public record Waveform(List<Step> steps) {
    /** A current, held for a time. */
    public record Step(int currentNa, long durationUs) {}

    public Waveform {
        steps = List.copyOf(steps);
    }

    public long durationUs() {
        return steps.stream().mapToLong(Step::durationUs).sum();
    }

    public double peakMa() {
        return steps.stream()
                        .mapToLong(step -> Math.abs((long) step.currentNa()))
                        .max()
                        .orElse(0)
                / 1e6;
    }
}
