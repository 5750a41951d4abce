package org.cortiloop.server.paradigm.cursor;

import java.util.List;
import java.util.stream.IntStream;
import org.cortiloop.decoders.features.FeatureSettings;
import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Setting;
import org.cortiloop.dsp.signal.StepClock;
import org.cortiloop.server.engine.settings.Unused;
import org.cortiloop.server.paradigm.kit.TrialSettings;
import org.jspecify.annotations.Nullable;

/**
 * The protocol's keys for the cursor task. Places and sizes are in a field of 0 to 100: rightwards, upwards and forwards.
 *
 * @param bci2000StartUp begins as BCI2000 does: with a window of zeros, a low-pass that rises from 0, and a stray zero in
 *     each buffer of the normaliser until it is full
 */
@Unused(
        keys = "feedback",
        but = {"udp", "waitText", "pausedText", "photodiode", "sound"})
record CursorSettings(
        @Setting(fallback = "false") boolean bci2000StartUp,
        @Setting(fallback = "{}") SignalSettings signal,
        FeatureSettings features,
        ControlSettings control,
        @Setting(fallback = "{}") Pointer cursor,

        @Setting(fallback = "[{at: [50, 96], size: [100, 8]}, {at: [50, 4], size: [100, 8]}]")
        List<Target> targets,

        @Setting(fallback = "{}") Trials trials) {
    static final int AXES = 3;
    static final double FIELD = 100;
    private static final int MAX_TARGETS = 255;

    /** What counts as the cursor's outline, when it meets a target. */
    enum Shape {
        ROUND,
        SQUARE
    }

    /**
     * The {@code cursor} section.
     *
     * @param travelS how long a control signal of 1 takes to move it across half of the field
     */
    record Pointer(
            @Setting(fallback = "[50, 50]", min = 0, max = FIELD)
            List<Double> start,

            @Setting(fallback = "10", min = 0, max = FIELD) double width,
            @Setting(fallback = "round") Shape shape,
            @Setting(fallback = "2", min = 0.001, max = 1e6) double travelS) {
        Pointer {
            if (start.size() < 2 || start.size() > AXES) {
                throw InputException.forKey("cursor.start", "cursor.start needs x, y and perhaps z, such as [50, 50].");
            }
        }

        double startOn(int axis) {
            return axis < start.size() ? start.get(axis) : FIELD / 2;
        }
    }

    /**
     * A box by its centre. Without a z it has any depth.
     *
     * @param cued false for one that is never asked for, but can be hit under {@code trials.anyTarget}
     */
    record Target(
            @Setting(min = -1e6, max = 1e6) List<Double> at,
            @Setting(min = 0, max = 1e6) List<Double> size,
            @Setting(fallback = "true") boolean cued) {
        Target {
            if (at.size() < 2 || at.size() > AXES || size.size() != at.size()) {
                throw new InputException(
                        "A target needs x, y and perhaps z in both of its keys, such as {at: [50, 96], size: [100, 8]}.");
            }
        }
    }

    /**
     * The {@code trials} section.
     *
     * @param minRunS ends a run with the first trial to end after it, in place of a count
     * @param sequence target numbers from 1, over and over; empty for each target once in every round, in random order
     * @param anyTarget whether a wrong target ends the trial too
     * @param fromMarkers takes targets and phases from markers such as {@code TargetCode=1} and {@code Feedback=1}
     */
    record Trials(
            @Setting(min = 1, max = 1_000_000) @Nullable Integer count,
            @Setting(min = 0, max = 1e6) @Nullable Double minRunS,
            @Setting(fallback = "2", min = 0, max = 1e6) double leadInS,
            @Setting(fallback = "2", min = 0, max = 1e6) double targetS,
            @Setting(fallback = "4", min = 0, max = 1e6) double maxMoveS,
            @Setting(fallback = "1", min = 0, max = 1e6) double resultS,
            @Setting(fallback = "1", min = 0, max = 1e6) double restS,

            @Setting(fallback = "[]", min = 1, max = MAX_TARGETS)
            List<Integer> sequence,

            @Setting(fallback = "false") boolean anyTarget,
            @Setting(fallback = "false") boolean fromMarkers,

            @Setting(min = 0.1, max = 3600, label = "Longest movement", help = TrialSettings.LONGEST_MOVE_HELP)
            @Nullable
            Double longestMoveS) {
        private static final int USUAL_COUNT = 20;

        Trials {
            if (count != null && minRunS != null) {
                throw InputException.forKey(
                        "trials.count", "trials.count and trials.minRunS both end a run; keep one.");
            }
        }

        int mostTrials() {
            return count != null ? count : minRunS == null ? USUAL_COUNT : Integer.MAX_VALUE;
        }
    }

    CursorSettings {
        if (targets.size() > MAX_TARGETS || targets.stream().noneMatch(Target::cued)) {
            throw InputException.forKey(
                    "targets", "targets needs 1 to " + MAX_TARGETS + " targets, at least one of them cued.");
        }
        for (int number : trials.sequence()) {
            if (number > targets.size()) {
                throw InputException.forKey(
                        "trials.sequence",
                        "trials.sequence asks for target " + number + ", and there are " + targets.size() + ".");
            }
        }
        if (features.allChannels()) {
            throw InputException.forKey(
                    "features.channels", "The cursor's weights go by channel, so name them in features.channels.");
        }
        for (ControlSettings.Axis axis : control.axes()) {
            if (axis != null) {
                axis.weightsFor(features);
            }
        }
    }

    /** The numbers, from 1, of the targets that are asked for. */
    int[] cuedTargets() {
        return trials.sequence().isEmpty()
                ? IntStream.rangeClosed(1, targets.size())
                        .filter(number -> targets.get(number - 1).cued())
                        .toArray()
                : trials.sequence().stream().mapToInt(Integer::intValue).toArray();
    }

    /** The whole steps that fit into a time. */
    long stepsWithin(double seconds) {
        return StepClock.samplesWithin(seconds, 1000 / features.stepMs());
    }
}
