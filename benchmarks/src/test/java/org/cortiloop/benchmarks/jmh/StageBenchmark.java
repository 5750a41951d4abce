package org.cortiloop.benchmarks.jmh;

import java.util.BitSet;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cortiloop.benchmarks.workload.SignalCircle;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.dsp.filter.Biquad;
import org.cortiloop.dsp.filter.Butterworth;
import org.cortiloop.dsp.filter.Decimator;
import org.cortiloop.dsp.filter.Montage;
import org.cortiloop.dsp.filter.StreamingFilter;
import org.cortiloop.dsp.lanes.Instructions;
import org.cortiloop.dsp.lanes.Tile;
import org.cortiloop.dsp.quality.QualityWatch;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;

/** The stages before the fit. */
@OperationsPerInvocation(StageBenchmark.CHANNELS)
public class StageBenchmark extends Suite {
    static final int CHANNELS = 96;
    private static final int FRAMES = 40;
    private static final int FACTOR = 30;

    private final ChannelLayout layout = PatientSettings.of(CHANNELS, 1, 1).layout();
    private final int[] all = IntStream.range(0, CHANNELS).toArray();
    private final Montage montage = new Montage(CHANNELS, all, all, new int[CHANNELS][0]);
    private final QualityWatch watch = new QualityWatch(
            layout,
            new QualityWatch.Limits(100, 0, 1e6f),
            montage.essentialChannels(),
            montage.commonChannels(),
            new BitSet());
    private final StreamingFilter filter = new StreamingFilter(
            Stream.concat(Butterworth.highPass(4, 1, 1000).stream(), Stream.of(Biquad.notch(50, 30, 1000)))
                    .toList(),
            Instructions.best());
    private final Decimator decimator = new Decimator(FACTOR, Instructions.best());
    private final float[] frames = new float[FRAMES * CHANNELS];
    private final double[] common = new double[FRAMES];
    private final double[] noise = new Random(1).doubles(FRAMES * Tile.LANES).toArray();
    private final double[] tile = Tile.ofRows(FRAMES);

    public StageBenchmark() {
        new SignalCircle(layout).next(frames, FRAMES);
    }

    @Benchmark
    public int qualityWatch() {
        return watch.scan(frames, 0, FRAMES);
    }

    @Benchmark
    public double[] averageReference() {
        montage.findCommon(frames, 0, FRAMES, common);
        for (int first = 0; first < CHANNELS; first += Tile.LANES) {
            montage.fillTile(frames, 0, common, 0, FRAMES, first, tile);
        }
        return tile;
    }

    @Benchmark
    public double[] highPassAndNotch() {
        for (int first = 0; first < CHANNELS; first += Tile.LANES) {
            System.arraycopy(noise, 0, tile, 0, tile.length);
            filter.apply(tile, FRAMES);
        }
        return tile;
    }

    @Benchmark
    public double[] decimationFrom30Khz() {
        for (int piece = 0; piece < FACTOR * CHANNELS / Tile.LANES; piece++) {
            System.arraycopy(noise, 0, tile, 0, tile.length);
            decimator.apply(tile, FRAMES);
        }
        return tile;
    }
}
