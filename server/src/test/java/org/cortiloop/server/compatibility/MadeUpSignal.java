package org.cortiloop.server.compatibility;

import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import org.cortiloop.drivers.amplifier.Cue;
import org.cortiloop.drivers.amplifier.FrameSink;
import org.cortiloop.drivers.amplifier.SignalSource;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.drivers.stimulator.Waveform;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Marker;

/** Four channels of noise that answer every kind of cue, just well enough to train on in seconds. */
final class MadeUpSignal implements SignalSource {
    private static final List<String> CHANNELS = List.of("G35", "G36", "G37", "G44");
    private static final double NOISE_UV = 5, RHYTHM_HZ = 20;

    private final StreamInfo stream;
    private final double rateHz;
    private final Random random;
    private final Queue<Waveform> stimuli = new ConcurrentLinkedQueue<>();
    private final Queue<Long> attendedFlashes = new ConcurrentLinkedQueue<>();
    private final AtomicLong lostSamples = new AtomicLong();
    private volatile double[] rhythmUv = new double[CHANNELS.size()];
    private double pulseMa;
    private long pulseSample;
    private long sample;

    MadeUpSignal(double rateHz, long seed) {
        this.rateHz = rateHz;
        random = new Random(seed);
        stream = new StreamInfo(ChannelLayout.ofVoltages(CHANNELS, rateHz), "a made-up signal", true);
    }

    /** The next block follows a gap. */
    void lose(long samples) {
        lostSamples.set(samples);
    }

    @Override
    public StreamInfo stream() {
        return stream;
    }

    @Override
    public void onCue(Cue cue) {
        rhythmUv = new double[] {
            4 + cue.side,
            cue.move ? 2.5 : 5,
            8 + (cue.hasGoal ? 7 * cue.goalX : 0),
            8 + (cue.hasGoal ? 7 * cue.goalY : 0)
        };
    }

    @Override
    public void onFlash(long flashSample, boolean attended) {
        if (attended) {
            attendedFlashes.add(flashSample);
        }
    }

    @Override
    public void onStimulus(Waveform waveform) {
        stimuli.add(waveform);
    }

    @Override
    public int deliver(int frameCount, FrameSink sink) {
        long lost = lostSamples.getAndSet(0);
        if (lost > 0) {
            sink.onGap(lost);
        }
        Waveform given = stimuli.poll();
        if (given != null) {
            pulseMa = given.peakMa();
            pulseSample = sample;
            sink.onMarker(new Marker(0, 1, "Response", "R  1"));
        }
        float[] frames = new float[frameCount * CHANNELS.size()];
        for (int at = 0; at < frames.length; sample++) {
            double responseUv = 20 * pulseMa * bump(pulseSample, 0.06, 0.015)
                    + attendedFlashes.stream()
                            .mapToDouble(flash -> 5 * bump(flash, 0.3, 0.06))
                            .sum();
            for (int channel = 0; channel < CHANNELS.size(); channel++) {
                double rhythm = StrictMath.sin(2 * Math.PI * (RHYTHM_HZ + 0.3 * channel) * sample / rateHz);
                frames[at++] = (float) (NOISE_UV * random.nextGaussian() + rhythmUv[channel] * rhythm + responseUv);
            }
        }
        sink.onFrames(frames, frameCount, System.nanoTime());
        return frameCount;
    }

    private double bump(long eventSample, double peakS, double widthS) {
        double distance = ((sample - eventSample) / rateHz - peakS) / widthS;
        return StrictMath.exp(-distance * distance / 2);
    }
}
