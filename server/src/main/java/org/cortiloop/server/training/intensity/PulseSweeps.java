package org.cortiloop.server.training.intensity;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.cortiloop.decoders.evoked.Preprocessing;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.statistics.Descriptive;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.training.intensity.PulseMarkers.Pulse;

/** The pulses that a job chooses, each with the unbroken stretch of signal around it. */
final class PulseSweeps {
    /** Kept clear before the next pulse, whose artefact a backward filter would carry into this response. */
    private static final double CLEARANCE_S = 0.005;

    /** The epoch is chosen to fit all sweeps but this share, so that one cut short does not shorten the rest. */
    private static final double CRAMPED_SHARE = 0.1;

    /** The room is in samples, up to a break, the recording's end or the next pulse. */
    record Sweep(Job.Input input, long sample, double intensity, long roomBefore, long roomAfter) {
        float[] read(Preprocessing steps) throws IOException {
            float[] epoch = new float[Math.multiplyExact(steps.epochSamples(), layout().count())];
            input.recording().read(sample - steps.beforeSamples(), steps.epochSamples(), epoch);
            return epoch;
        }

        ChannelLayout layout() {
            return input.layout();
        }
    }

    private final Job job;
    private final List<Sweep> all = new ArrayList<>();
    private final List<Sweep> chosen;
    private String unit;

    /** Intensities come in this unit; if it is empty, in that of the first marker that has one. */
    PulseSweeps(Job job, String wantedUnit) {
        this.job = job;
        unit = wantedUnit;
        job.inputs().forEach(this::findIn);
        for (double wanted : job.intensities()) {
            if (all.stream().noneMatch(sweep -> sweep.intensity() == wanted)) {
                throw new InputException("There is no pulse of intensity " + Words.number(wanted)
                        + "; the intensities are " + Intensities.list(levels(), unit) + ".");
            }
        }
        chosen = all.stream()
                .filter(sweep ->
                        job.intensities().isEmpty() || job.intensities().contains(sweep.intensity()))
                .filter(sweep -> job.spanS()
                        .holds((double) sweep.sample() / sweep.layout().rateHz()))
                .toList();
        if (chosen.isEmpty()) {
            throw new InputException("None of the chosen pulses lies within --span; widen it.");
        }
    }

    String unit() {
        return unit;
    }

    /** The usual distance between neighbouring intensities, those not chosen included. */
    double step() {
        double[] levels = levels();
        return Descriptive.median(IntStream.range(1, levels.length)
                .mapToDouble(i -> levels[i] - levels[i - 1])
                .toArray());
    }

    Preprocessing suitingPreprocessing(Preprocessing.Wishes wishes) {
        return Preprocessing.suiting(
                chosen.get(0).layout().rateHz(), usual(Sweep::roomBefore), usual(Sweep::roomAfter), wishes);
    }

    /** The chosen sweeps that hold the whole epoch. */
    List<Sweep> fitting(Preprocessing steps) {
        List<Sweep> whole = chosen.stream()
                .filter(sweep ->
                        sweep.roomBefore() >= steps.beforeSamples() && sweep.roomAfter() >= steps.afterSamples())
                .toList();
        String epoch = "the epoch, from " + Intensities.of(1000 * steps.beforeSamples() / steps.rateHz(), "ms")
                + " before the pulse to " + Intensities.of(1000 * steps.afterSamples() / steps.rateHz(), "ms")
                + " after it, without a break or another pulse.";
        if (whole.isEmpty()) {
            throw new InputException("No sweep holds " + epoch);
        }
        if (whole.size() < chosen.size()) {
            job.warn("Left out " + (chosen.size() - whole.size()) + " of " + chosen.size() + " sweeps for not holding "
                    + epoch);
        }
        return whole;
    }

    private double[] levels() {
        return all.stream().mapToDouble(Sweep::intensity).distinct().sorted().toArray();
    }

    private long usual(ToDoubleFunction<Sweep> room) {
        double[] rooms = chosen.stream().mapToDouble(room).sorted().toArray();
        return (long) rooms[Math.min(rooms.length - 1, (int) Math.ceil(CRAMPED_SHARE * rooms.length))];
    }

    private void findIn(Job.Input input) {
        Recording recording = input.recording();
        List<Pulse> pulses = PulseMarkers.of(recording, job.warnings());
        if (pulses.isEmpty()) {
            throw new InputException(input.path()
                    + " marks no pulse; a marker must give its intensity, as '2.5 mA', 'S 25' or '25' do.");
        }
        unit = unit.isEmpty() ? pulses.get(0).unit() : unit;
        TreeSet<Long> breaks = new TreeSet<>(List.of(0L, recording.sampleCount(), Long.MAX_VALUE));
        recording.gaps().forEach(gap -> breaks.add(gap.sample()));
        long clearance = Math.round(CLEARANCE_S * recording.layout().rateHz());
        for (int i = 0; i < pulses.size(); i++) {
            long at = pulses.get(i).sample();
            if (at >= 0 && at < recording.sampleCount()) {
                long end = Objects.requireNonNull(breaks.higher(at));
                if (i + 1 < pulses.size() && pulses.get(i + 1).sample() < end) {
                    end = Math.max(at, pulses.get(i + 1).sample() - clearance);
                }
                long start = Objects.requireNonNull(breaks.floor(at));
                all.add(new Sweep(input, at, pulses.get(i).in(unit), at - start, end - at));
            }
        }
    }
}
