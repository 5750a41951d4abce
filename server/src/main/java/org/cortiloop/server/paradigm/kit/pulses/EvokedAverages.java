package org.cortiloop.server.paradigm.kit.pulses;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Tap;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.protocol.StimulationSettings;
import org.jspecify.annotations.Nullable;

/** The mean response of each channel to each amplitude so far, for the console. The recorder's thread writes; any thread reads. */
public final class EvokedAverages implements Tap {
    private static final double BEFORE_MS = 20, AFTER_MS = 200, POINT_MS = 1;

    /** The artefact is left out of the search for the strongest channel. */
    private static final double RESPONSE_FROM_MS = 10;

    private static final int MAX_AMPLITUDES = 64;

    /** One amplitude's mean, less its baseline; unfiltered. */
    public record Average(double amplitudeMa, int sweeps, float[] uv) {}

    /** One channel's averages, by rising amplitude. */
    public record View(List<String> channels, String channel, double[] timesMs, List<Average> averages) {}

    private record Sums(int[] sweeps, double[][] uv) {}

    private final PulsedType<?> type;
    private final StimulationSettings stimulation;
    private final TreeMap<Double, Sums> byAmplitude = new TreeMap<>();
    private @Nullable ChannelLayout layout;
    private @Nullable SweepCatcher catcher;
    private double[] timesMs = new double[0];
    private int pointSamples;
    private int pointsBefore;
    private long sample;

    private EvokedAverages(PulsedType<?> type, StimulationSettings stimulation) {
        this.type = type;
        this.stimulation = stimulation;
    }

    /** Empty unless the protocol's paradigm gives single pulses for their responses. */
    public static Optional<EvokedAverages> of(Protocol protocol) {
        return protocol.paradigmType() instanceof PulsedType<?> type
                ? Optional.of(new EvokedAverages(type, type.stimulationOf(protocol.common())))
                : Optional.empty();
    }

    @Override
    public synchronized void onStream(StreamInfo stream) {
        ChannelLayout given = stream.layout();
        double sampleMs = 1000 / given.rateHz();
        pointSamples = (int) Math.max(1, Math.round(POINT_MS / sampleMs));
        double pointMs = pointSamples * sampleMs;
        pointsBefore = (int) Math.ceil(BEFORE_MS / pointMs);
        int pointsAfter = (int) Math.ceil(Math.min(AFTER_MS, 800 * stimulation.intervalS()) / pointMs);
        timesMs = IntStream.range(-pointsBefore, pointsAfter)
                .mapToDouble(point -> point * pointMs + (pointMs - sampleMs) / 2)
                .toArray();
        layout = given;
        catcher = new SweepCatcher(
                given, stimulation.blanking().marker(), pointsBefore * pointSamples, pointsAfter * pointSamples);
    }

    @Override
    public void onEvent(Event event) {
        Objects.requireNonNull(catcher).onEvent(event, sample);
    }

    @Override
    public void onFrames(float[] frames, int offset, int frameCount) {
        SweepCatcher sweeps = Objects.requireNonNull(catcher);
        sweeps.onFrames(frames, offset, frameCount);
        sample += frameCount;
        float[] epoch = sweeps.poll();
        if (epoch != null) {
            add(type.averagedUnder(sweeps.amplitudeMa(), stimulation), epoch);
        }
    }

    /** With no name, the channel with the strongest response. Throws {@link InputException} for an unknown one. */
    public synchronized View view(@Nullable String name) {
        if (layout == null) {
            return new View(List.of(), "", timesMs, List.of());
        }
        int channel = name == null ? strongest(layout) : layout.indexOf(name);
        List<Average> averages = new ArrayList<>();
        byAmplitude.forEach((amplitudeMa, sums) -> {
            int sweeps = sums.sweeps()[channel];
            float[] uv = new float[timesMs.length];
            for (int point = 0; point < uv.length; point++) {
                uv[point] = (float) (sums.uv()[channel][point] / Math.max(1, sweeps));
            }
            if (sweeps > 0) {
                averages.add(new Average(amplitudeMa, sweeps, uv));
            }
        });
        return new View(layout.names(), layout.names().get(channel), timesMs, averages);
    }

    private synchronized void add(double amplitudeMa, float[] epoch) {
        int count = Objects.requireNonNull(layout).count();
        if (byAmplitude.size() == MAX_AMPLITUDES && !byAmplitude.containsKey(amplitudeMa)) {
            return;
        }
        Sums sums = byAmplitude.computeIfAbsent(
                amplitudeMa, fresh -> new Sums(new int[count], new double[count][timesMs.length]));
        double[] points = new double[timesMs.length];
        for (int channel = 0; channel < count; channel++) {
            Arrays.fill(points, 0);
            for (int t = 0; t < points.length * pointSamples; t++) {
                points[t / pointSamples] += (double) epoch[t * count + channel] / pointSamples;
            }
            if (Arrays.stream(points).allMatch(Double::isFinite)) {
                double baseline =
                        Arrays.stream(points, 0, pointsBefore).average().orElse(0);
                sums.sweeps()[channel]++;
                for (int point = 0; point < points.length; point++) {
                    sums.uv()[channel][point] += points[point] - baseline;
                }
            }
        }
    }

    private int strongest(ChannelLayout channels) {
        int best = 0;
        double most = 0;
        for (int channel = 0; channel < channels.count(); channel++) {
            double energy = 0;
            for (Sums sums : byAmplitude.values()) {
                for (int point = 0; point < timesMs.length; point++) {
                    double uv = timesMs[point] < RESPONSE_FROM_MS ? 0 : sums.uv()[channel][point];
                    energy += uv * uv;
                }
            }
            if (energy > most && channels.channels().get(channel).isGoodBrain()) {
                best = channel;
                most = energy;
            }
        }
        return best;
    }
}
