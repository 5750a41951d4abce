package org.cortiloop.decoders.features;

import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.cortiloop.dsp.filter.Aligner;
import org.cortiloop.dsp.filter.Biquad;
import org.cortiloop.dsp.filter.Decimator;
import org.cortiloop.dsp.filter.Montage;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.lanes.Tile;
import org.cortiloop.dsp.quality.QualityWatch;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.StepClock;
import org.jspecify.annotations.Nullable;

/**
 * Band power of the newest window, step by step. It allocates nothing once built, and its numbers depend neither on how
 * frames are cut into calls nor on the number of threads.
 *
 * <p>Bad input restarts the filters and the window, so a step is valid only when its whole window came after it.
 */
public final class BandPowerFeatures implements AutoCloseable {
    /** For {@code threads}: use more than one core only where one would be busy for a good part of each step. */
    static final int AUTOMATIC_THREADS = 0;

    /** Rough costs for one channel, from the benchmarks. They only choose the number of threads. */
    private static final double FIT_US = 0.6, BAND_US = 0.05, FRAME_US = 0.003;

    private static final double MAX_SHARE_OF_STEP = 0.125;

    private final FeaturePlan plan;
    private final @Nullable Aligner aligner;
    private final Montage montage;
    private final QualityWatch quality;
    private final ChannelGroup[] groups;
    private final Crew crew;
    private final double[] values;
    private final double[] reference;
    private final Bridge bridge;
    private final IntConsumer appendJob = this::appendTo;
    private final IntConsumer endStepJob = this::endStepOf;
    private final long settledFrames;
    private long framesToSettle;
    private float[] lentFrames = new float[0];
    private int lentOffset;
    private int lentCount;

    /** Throws {@link InputException} if the settings do not suit the layout. */
    public BandPowerFeatures(ChannelLayout layout, SignalSettings signal, FeatureSettings features, int threads) {
        ChannelChoice choice = new ChannelChoice(layout, signal);
        montage = choice.montage(features);
        plan = FeaturePlan.of(signal, features, layout.rateHz());
        settledFrames = windowFrames()
                + Decimator.settlingFrames(plan.decimation(), layout.rateHz())
                + (long) Biquad.settlingSamples(plan.filters(), plan.rateHz()) * plan.decimation();
        framesToSettle = settledFrames;
        refuseIfTooLarge();
        quality = new QualityWatch(
                layout,
                signal.qualityLimits(),
                montage.essentialChannels(),
                montage.commonChannels(),
                choice.unwatched(montage));
        groups = IntStream.iterate(
                        0, first -> first < montage.outputCount(), first -> first + ChannelGroup.MAX_CHANNELS)
                .mapToObj(first -> new ChannelGroup(plan, montage, first))
                .toArray(ChannelGroup[]::new);
        values = new double[montage.outputCount() * features.bandsHz().size()];
        reference = new double[new StepClock(features.stepMs(), layout.rateHz()).maxSamplesPerStep()];
        aligner = signal.aligner(layout, reference.length);
        bridge = new Bridge(layout.count(), quality, this::restart, this::appendSound);
        crew = new Crew(threads == AUTOMATIC_THREADS ? threadsNeeded() : threads, groups.length);
    }

    /** Takes frames that all belong to one step. */
    public void append(float[] frames, int offset, int frameCount) {
        bridge.append(frames, offset, frameCount);
    }

    /** Bridges the next frames with a straight line, before any filter. Whatever they hold spoils nothing. */
    public void blank(long frames) {
        bridge.blank(frames);
    }

    /** Whether a bridge still lacks its far end. A step that ends now sees the window from before the blank. */
    public boolean isBlanking() {
        return bridge.isOpen();
    }

    /** Whether the window may still hold what the filters rang with when they last started. */
    public boolean isSettling() {
        return framesToSettle > 0;
    }

    /** Forgets all frames so far, since those that follow do not continue them. */
    public void restart() {
        bridge.forget();
        framesToSettle = settledFrames;
        if (aligner != null) {
            aligner.restart();
        }
        for (ChannelGroup group : groups) {
            group.restart();
        }
    }

    /** Fills the windows with zeros, as BCI2000 does when a run starts. The next step is valid, though mostly made up. */
    public void restartFromZero() {
        framesToSettle = 0;
        if (aligner != null) {
            aligner.restartFromZero();
        }
        for (ChannelGroup group : groups) {
            group.restartFromZero();
        }
    }

    /** Ends a step, and returns whether it is valid. Only then do the {@link #values()} mean anything. */
    public boolean endStep() {
        crew.run(endStepJob);
        boolean valid = true;
        for (ChannelGroup group : groups) {
            valid &= group.isValid();
        }
        return valid;
    }

    /** Uses the wait for a step of this many frames to shorten it. No number depends on whether this is called. */
    public void prepare(int nextFrames) {
        for (ChannelGroup group : groups) {
            group.prepare(nextFrames / plan.decimation());
        }
    }

    /** The scaled features, by channel and then by band. The next step overwrites them. */
    public double[] values() {
        return values;
    }

    /** How many input frames fill a window. */
    public long windowFrames() {
        return (long) plan.windowSamples() * plan.decimation();
    }

    public QualityWatch quality() {
        return quality;
    }

    /** How many fits of a channel have needed the slower lattice. */
    public long refits() {
        long refits = 0;
        for (ChannelGroup group : groups) {
            refits += group.refits();
        }
        return refits;
    }

    @Override
    public void close() {
        crew.close();
    }

    private void appendSound(float[] frames, int offset, int frameCount) {
        lentFrames = aligner == null ? frames : aligner.apply(frames, offset, frameCount);
        lentOffset = aligner == null ? offset : 0;
        lentCount = frameCount;
        framesToSettle -= frameCount;
        montage.findCommon(lentFrames, lentOffset, frameCount, reference);
        crew.run(appendJob);
    }

    private void appendTo(int group) {
        groups[group].append(lentFrames, lentOffset, lentCount, reference);
    }

    private void endStepOf(int group) {
        groups[group].endStep(values);
    }

    private int threadsNeeded() {
        double channelUs = FIT_US + BAND_US * plan.features().bandsHz().size() + FRAME_US * reference.length;
        double cores = channelUs
                * montage.outputCount()
                / (MAX_SHARE_OF_STEP * 1000 * plan.features().stepMs());
        return (int) Math.min(Math.ceil(cores), Runtime.getRuntime().availableProcessors());
    }

    private void refuseIfTooLarge() {
        long rows = plan.windowSamples()
                + (plan.stepsPerWindow() + 1L) * (plan.features().order() + 5);
        long tables = (plan.features().pointsPerBand() + 2L)
                * plan.features().bandsHz().size()
                * (plan.features().order() + 2)
                * (montage.outputCount() / ChannelGroup.MAX_CHANNELS + 1);
        long bytes = (rows * (Tile.countFor(montage.outputCount()) + 3L) * Tile.LANES + tables) * Double.BYTES;
        if (bytes > Runtime.getRuntime().maxMemory() / 2) {
            throw InputException.forKey(
                    "signal.decimateToHz",
                    "The feature windows would take " + (bytes >> 20)
                            + " MB, over half of Java's heap; use fewer channels, a shorter window or signal.decimateToHz.");
        }
    }
}
