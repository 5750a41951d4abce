package org.cortiloop.server.live.warmup;

import java.util.Arrays;
import java.util.function.LongConsumer;
import org.cortiloop.drivers.amplifier.FrameSink;
import org.cortiloop.drivers.amplifier.SignalSource;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.drivers.recording.SimulationLabel;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.drivers.simulated.SimulatedPatient;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Marker;

/**
 * A few seconds of the simulated patient in a circle, with each kind of trouble that the hot path has a branch for. A
 * branch that the compiler has never seen taken would cost a recompilation in mid-session.
 */
final class RehearsalSignal implements SignalSource {
    static final PatientSettings PATIENT = PatientSettings.of(96, 1, 1);
    private static final int CIRCLE_FRAMES = 6000;
    /** The watch lets decisions and pulses take their whole way only while the signal is calm. */
    private static final double CALM_S = 12, CYCLE_S = 18;

    private static final int GAP_EVERY_BLOCKS = 401;
    private static final int MARKER_EVERY_BLOCKS = 37;

    private final float[] circle;
    private final ChannelLayout layout;
    private final boolean labelled;
    private final LongConsumer beforeBlock;
    private float[] block = new float[0];
    private long position;
    private long blocks;

    /** Calls {@code beforeBlock} with the number of frames so far; it may wait. */
    RehearsalSignal(float[] circle, ChannelLayout layout, boolean labelled, LongConsumer beforeBlock) {
        this.layout = layout;
        this.labelled = labelled;
        this.circle = circle;
        this.beforeBlock = beforeBlock;
    }

    /** A calm turn, and the same with troubles. */
    static float[] makeCircle() {
        int channels = PATIENT.contacts();
        float[] calm = new SimulatedPatient(PATIENT).take(CIRCLE_FRAMES);
        float[] circle = Arrays.copyOf(calm, 2 * calm.length);
        System.arraycopy(calm, 0, circle, calm.length, calm.length);
        for (int t = 0; t < CIRCLE_FRAMES; t++) {
            int frame = (CIRCLE_FRAMES + t) * channels;
            // Predictable enough for the lattice; an offset that jumps; coarse steps; flat; not a number.
            circle[frame] += t < 3000 ? (float) (3e5 * Math.sin(0.1 * t)) : 0;
            circle[frame + 1] += t < 2000 ? 5000 : 0;
            circle[frame + 2] = Math.round(circle[frame + 2] / 8) * 8f;
            circle[frame + 2] = t > 5800 ? 0 : circle[frame + 2];
            circle[frame + 50] = t > 5700 && t < 5750 ? Float.NaN : circle[frame + 50];
        }
        return circle;
    }

    @Override
    public StreamInfo stream() {
        return new StreamInfo(layout, "the warm-up signal", true);
    }

    @Override
    public int deliver(int frameCount, FrameSink sink) {
        beforeBlock.accept(position);
        int channels = layout.count();
        if (block.length < frameCount * channels) {
            block = new float[frameCount * channels];
        }
        for (int t = 0; t < frameCount; t++) {
            int turn = position / layout.rateHz() % CYCLE_S < CALM_S ? 0 : CIRCLE_FRAMES;
            int from = (int) (turn + position % CIRCLE_FRAMES) * PATIENT.contacts();
            for (int channel = 0; channel < channels; channel += PATIENT.contacts()) {
                System.arraycopy(
                        circle, from, block, t * channels + channel, Math.min(PATIENT.contacts(), channels - channel));
            }
            // No two turns are quite alike, or the watch would ring for a repeated block.
            block[t * channels] += 0.01f * (int) (position++ / CIRCLE_FRAMES % 64);
        }
        if (blocks == 0 && labelled) {
            sink.onMarker(SimulationLabel.MARKER);
        }
        if (++blocks % GAP_EVERY_BLOCKS == 0) {
            sink.onGap(frameCount);
        }
        if (blocks % MARKER_EVERY_BLOCKS == 0) {
            sink.onMarker(new Marker(frameCount / 2, 1, "Stimulus", blocks % 2 == 0 ? "S  1" : "S  2"));
        }
        sink.onFrames(block, frameCount, System.nanoTime());
        return frameCount;
    }
}
