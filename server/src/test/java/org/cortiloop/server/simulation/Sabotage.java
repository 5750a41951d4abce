package org.cortiloop.server.simulation;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.cortiloop.drivers.amplifier.AmplifierStatus;
import org.cortiloop.drivers.amplifier.SampleSink;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.dsp.signal.Marker;

/** Faults that are planted on the server's side of the oracle, to show that each invariant can fail. */
enum Sabotage {
    NONE(null),
    FRAME_DROPPED(Invariant.SAMPLES_ACCOUNTED_FOR),
    LOSS_MISCOUNTED(Invariant.SAMPLES_ACCOUNTED_FOR),
    GAP_HIDDEN(Invariant.NOTHING_FROM_INVALID_DATA),
    NAN_HIDDEN(Invariant.NOTHING_FROM_INVALID_DATA),
    CLOCK_TOO_SLOW(Invariant.NOTHING_FROM_STALE_DATA),
    WATCH_OFF(Invariant.NOTHING_FROM_TROUBLE),
    GAPS_INVENTED(Invariant.RECOVERS),
    STOP_BUTTON_DEAD(Invariant.PULSES_PERMITTED),
    ROW_LOST(Invariant.OUTPUTS_RECORDED),
    PROTOCOL_MISRECORDED(Invariant.VERIFIES),
    WARNINGS_LOST(Invariant.OPERATOR_TOLD),
    STIMULATOR_LEFT_OPEN(Invariant.ENDS_CLEANLY);

    final Invariant breaks;

    Sabotage(Invariant breaks) {
        this.breaks = breaks;
    }

    /** Spares the seeds in which it has nothing to act on. */
    boolean canShowIn(Scenario scenario) {
        return scenario.recipe().yaml().contains("policy: above")
                && switch (this) {
                    case LOSS_MISCOUNTED, GAP_HIDDEN, WARNINGS_LOST -> scenario.has(Fault.LOST_BLOCKS);
                    case NAN_HIDDEN -> scenario.has(Fault.NOT_FINITE);
                    case WATCH_OFF -> scenario.has(Fault.TROUBLE);
                    case CLOCK_TOO_SLOW -> scenario.has(Fault.NETWORK_STALL);
                    case STOP_BUTTON_DEAD -> scenario.has(Fault.OPERATOR_COMMANDS);
                    default -> scenario.faults().size() < 4;
                };
    }

    void afterSession(Path folder) throws IOException {
        if (this == ROW_LOST) {
            edit(folder.resolve("decisions.csv"), "[^\n]*\n$", "");
        } else if (this == PROTOCOL_MISRECORDED) {
            edit(folder.resolve("protocol.yaml"), "order: 6", "order: 7");
        }
    }

    SampleSink before(SampleSink inlet) {
        return this == NONE ? inlet : new Meddler(this, inlet);
    }

    private static void edit(Path file, String pattern, String replacement) throws IOException {
        Files.writeString(file, Files.readString(file).replaceFirst(pattern, replacement));
    }

    private record Meddler(Sabotage kind, SampleSink inlet) implements SampleSink {
        @Override
        public void onFrames(float[] frames, int frameCount, long arrivalNs) {
            for (int i = 0; kind == NAN_HIDDEN && i < frames.length; i++) {
                frames[i] = Float.isFinite(frames[i]) ? frames[i] : i;
            }
            if (kind == GAPS_INVENTED) {
                inlet.onGap(0);
            }
            inlet.onFrames(frames, frameCount - (kind == FRAME_DROPPED && frames[1] == 30 ? 1 : 0), arrivalNs);
        }

        @Override
        public void onGap(long lostSamples) {
            if (kind != GAP_HIDDEN) {
                inlet.onGap(kind == LOSS_MISCOUNTED ? 2 * lostSamples : lostSamples);
            }
        }

        @Override
        public void onMarker(Marker marker) {
            inlet.onMarker(marker);
        }

        @Override
        public void onStream(StreamInfo stream) {
            inlet.onStream(stream);
        }

        @Override
        public void onStatus(AmplifierStatus status) {
            inlet.onStatus(status);
        }

        @Override
        public void onImpedances(Map<String, Double> kiloohms) {
            inlet.onImpedances(kiloohms);
        }
    }
}
