package org.cortiloop.drivers.simulated;

import java.util.Arrays;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.ChannelLayout;

/** Lays a trouble over frames from any source. It counts time in frames, and draws on no noise but its own. */
public final class TroubleOverlay {
    private static final double DISCHARGE_S = 2, DISCHARGE_HZ = 5, DISCHARGE_UV = 600;
    private static final double SPIKE_AND_WAVE_HZ = 3, SPIKE_UV = 1000, WAVE_UV = 400;
    private static final double SPIKE_PEAK_S = 0.03, SPIKE_SIGMA_S = 0.01;
    private static final double LOW_VOLTAGE_SHARE = 0.2, FAST_HZ = 80, FAST_UV = 15;
    private static final double AMPLIFIER_NOISE_UV = 1.5, HUM_UV = 2000, WRONG_SCALE = 1e6;
    private static final double CHEW_S = 0.3, CHEW_EVERY_S = 0.75, CHEW_UV = 150;
    private static final double BLOCK_S = 0.04, HELD_S = 0.08, HELD_EVERY_S = 0.4;

    private final TroubleSettings.Kind kind;
    private final int[] channels;
    private final int width;
    private final double rateHz;
    private final double mainsHz;
    private final double fromS;
    private final double untilS;
    private final SplittableRandom random;
    private final AtomicBoolean stimulated = new AtomicBoolean();

    /** The last block's worth of frames that went out, as a ring. */
    private final float[][] past;

    private long sample;
    private double dischargeUntilS;

    /** Throws {@link InputException} for a channel that the layout lacks. */
    public TroubleOverlay(TroubleSettings settings, ChannelLayout layout, double mainsHz, long seed) {
        kind = settings.kind();
        channels = settings.channels().isEmpty()
                ? layout.brainChannels().stream().toArray()
                : Arrays.stream(layout.indicesOf(settings.channels()))
                        .distinct()
                        .toArray();
        width = layout.count();
        rateHz = layout.rateHz();
        // A patient who has no hum of its own can still be given this one.
        this.mainsHz = mainsHz > 0 ? mainsHz : 50;
        fromS = settings.fromS();
        untilS = fromS + Objects.requireNonNullElse(settings.forS(), Double.POSITIVE_INFINITY);
        random = new SplittableRandom(seed).split();
        past = new float[(int) Math.round(BLOCK_S * rateHz)][width];
    }

    /** A pulse comes before the next frame. Any thread may call it. */
    public void onStimulus() {
        stimulated.set(true);
    }

    /** Changes the next frames in place. */
    public void apply(float[] frames, int frameCount) {
        if (stimulated.getAndSet(false) && sample / rateHz >= fromS) {
            dischargeUntilS = sample / rateHz + DISCHARGE_S;
        }
        for (int offset = 0; offset < frameCount * width; offset += width, sample++) {
            double nowS = sample / rateHz;
            if (nowS >= fromS && nowS < untilS) {
                for (int channel : channels) {
                    frames[offset + channel] = (float) troubled(frames[offset + channel], channel, nowS);
                }
            }
            System.arraycopy(frames, offset, past[(int) (sample % past.length)], 0, width);
        }
    }

    private double troubled(float uv, int channel, double nowS) {
        double sinceS = nowS - fromS;
        return switch (kind) {
            case NONE -> uv;
            case AFTER_DISCHARGES -> nowS < dischargeUntilS ? uv + DISCHARGE_UV * spikes(DISCHARGE_HZ, sinceS) : uv;
            case SPIKE_AND_WAVE ->
                uv + SPIKE_UV * spikes(SPIKE_AND_WAVE_HZ, sinceS) - WAVE_UV * sine(SPIKE_AND_WAVE_HZ, sinceS);
            case LOW_VOLTAGE_FAST -> LOW_VOLTAGE_SHARE * uv + FAST_UV * sine(Math.min(FAST_HZ, rateHz / 4), sinceS);
            case AMPLIFIER_NOISE -> AMPLIFIER_NOISE_UV * SyntheticPatient.noise(random);
            case HUM -> uv + HUM_UV * sine(mainsHz, sinceS);
            case CHEWING -> sinceS % CHEW_EVERY_S < CHEW_S ? uv + CHEW_UV * SyntheticPatient.noise(random) : uv;
            case REPEATED_BLOCK -> before(past.length, channel);
            case HELD_STRETCHES -> sinceS % HELD_EVERY_S < HELD_S ? before(1, channel) : uv;
            case FROZEN -> before(1, channel);
            case WRONG_SCALE -> WRONG_SCALE * uv;
        };
    }

    private float before(int frames, int channel) {
        return past[Math.floorMod(sample - frames, past.length)][channel];
    }

    private static double sine(double hz, double seconds) {
        return StrictMath.sin(2 * Math.PI * hz * seconds);
    }

    /** Downward, and of height 1. */
    private static double spikes(double hz, double seconds) {
        double fromPeak = (seconds % (1 / hz) - SPIKE_PEAK_S) / SPIKE_SIGMA_S;
        return -StrictMath.exp(-fromPeak * fromPeak / 2);
    }
}
