package org.cortiloop.drivers.simulated;

import java.util.Arrays;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.cortiloop.drivers.amplifier.Cue;
import org.cortiloop.drivers.amplifier.FrameSink;
import org.cortiloop.drivers.stimulator.Waveform;
import org.cortiloop.dsp.signal.Marker;
import org.jspecify.annotations.Nullable;

/**
 * Tries to move when cued, after a reaction time. Until it hears a first cue from outside it cues itself, 5 s of rest
 * and 4 s of movement in turn, and marks those cues {@code S  2} and {@code S  1}.
 */
public final class SimulatedPatient extends SyntheticPatient {
    /** What a stimulator's sync output, wired to the amplifier, would leave at the start of each stimulus. */
    private static final Marker SYNC = new Marker(0, 1, "Response", "R  1");

    /** G36. */
    private static final int STIMULATED_CONTACT = 35;

    private static final double OWN_REST_S = 5, OWN_MOVE_S = 4;
    private static final double RISE_TIME_S = 0.12;

    private static final FrameSink NOBODY = new FrameSink() {
        @Override
        public void onMarker(Marker marker) {}

        @Override
        public void onGap(long lostSamples) {}

        @Override
        public void onFrames(float[] frames, int frameCount, long arrivalNs) {}
    };

    private final PatientSettings settings;
    private final Cortex cortex;
    private final Artefact artefact;
    private final EvokedResponse evoked;
    private final Queue<Waveform> stimuli = new ConcurrentLinkedQueue<>();
    private final long ownRestSamples;
    private final long ownTrialSamples;
    private final double risePerSample;
    /** The activations that the last reaction time called for, and which are yet to come. */
    private final double[] pendingAims;

    private volatile @Nullable Boolean outsideCue;

    private volatile boolean seesHand;

    private @Nullable Boolean blockCue;
    private double blockResponse;
    private double activation;

    public SimulatedPatient(PatientSettings settings) {
        super(settings.layout(), "a simulated patient", settings.seed());
        double rateHz = settings.rateHz();
        this.settings = settings;

        cortex = new Cortex(settings, random);
        artefact = new Artefact(settings, cortex);
        evoked = new EvokedResponse(
                settings.contacts(), STIMULATED_CONTACT, rateHz, settings.driftPerMinute(), settings.seed());
        ownRestSamples = Math.round(OWN_REST_S * rateHz);
        ownTrialSamples = ownRestSamples + Math.round(OWN_MOVE_S * rateHz);
        risePerSample = 1 - StrictMath.exp(-1 / (RISE_TIME_S * rateHz));
        pendingAims = new double[1 + (int) (settings.reactionMs() * rateHz / 1000)];
    }

    @Override
    public void onCue(Cue cue) {
        outsideCue = cue.move;
        seesHand = cue.handMoves;
    }

    @Override
    public void onStimulus(Waveform waveform) {
        stimuli.add(waveform);
    }

    @Override
    public int deliver(int frameCount, FrameSink sink) {

        // A stimulus comes just after a block has left, and so begins the next.
        for (Waveform given = stimuli.poll(); given != null; given = stimuli.poll()) {
            artefact.begin(given, sample);
            evoked.onPulse(settings.excitability() * given.peakMa());
            sink.onMarker(SYNC);
        }
        blockCue = outsideCue;
        blockResponse = seesHand ? settings.handResponse() : 0;
        return super.deliver(frameCount, sink);
    }

    /** The next frames without their markers, in an array of the caller's own. */
    public float[] take(int frameCount) {
        deliver(frameCount, NOBODY);
        return Arrays.copyOf(frames, frameCount * settings.contacts());
    }

    @Override
    void writeFrame(int frame, FrameSink markers) {
        int offset = frame * settings.contacts();
        boolean tries = blockCue == null ? cueSelf(frame, markers) : blockCue;
        pendingAims[(int) (sample % pendingAims.length)] = Math.min(1, (tries ? settings.skill() : 0) + blockResponse);
        double aim = pendingAims[(int) ((sample + 1) % pendingAims.length)];
        activation += risePerSample * (aim - activation);
        cortex.next(activation, frames, offset);
        artefact.addTo(frames, offset, sample);
        evoked.addTo(frames, offset);
    }

    private boolean cueSelf(int frame, FrameSink sink) {
        long inTrial = sample % ownTrialSamples;
        if (inTrial == 0 || inTrial == ownRestSamples) {
            sink.onMarker(new Marker(frame, 1, "Stimulus", inTrial == 0 ? "S  2" : "S  1"));
        }
        return inTrial >= ownRestSamples;
    }
}
