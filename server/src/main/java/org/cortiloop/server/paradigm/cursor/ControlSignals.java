package org.cortiloop.server.paradigm.cursor;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.cortiloop.decoders.control.ConditionalNormalizer;
import org.cortiloop.dsp.expression.Expression;
import org.cortiloop.dsp.input.InputException;
import org.jspecify.annotations.Nullable;

/** From features to one speed for each axis: weights, low-pass and normaliser. It allocates nothing once built. */
final class ControlSignals {
    private static final long MAX_BUFFERED_VALUES = 1 << 24;

    private static final class Signal {
        final int axis;
        final double[] weights;
        final Expression[] conditions;
        final ConditionalNormalizer normalizer;

        Signal(int axis, double[] weights, Expression[] conditions, ConditionalNormalizer normalizer) {
            this.axis = axis;
            this.weights = weights;
            this.conditions = conditions;
            this.normalizer = normalizer;
        }
    }

    /** The smoothed sums, by axis. */
    final double[] scores = new double[CursorSettings.AXES];

    final double[] values = new double[CursorSettings.AXES];
    final CursorStates states;

    private final Signal[] signals;
    private final @Nullable Expression trigger;
    private final boolean bci2000StartUp;
    private final double keptShare;
    private boolean smoothingHasBegun;
    private boolean hasRun;
    private boolean wasTriggered;

    ControlSignals(CursorSettings settings) {
        ControlSettings control = settings.control();
        states = new CursorStates(control.states());
        bci2000StartUp = settings.bci2000StartUp();
        trigger = control.updateWhen().isBlank() ? null : states.compile(control.updateWhen());
        keptShare = control.smoothingMs() == 0
                ? 0
                : StrictMath.exp(-settings.features().stepMs() / control.smoothingMs());
        signals = IntStream.range(0, CursorSettings.AXES)
                .filter(axis -> control.axes().get(axis) != null)
                .mapToObj(axis -> signalOf(settings, axis, states))
                .toArray(Signal[]::new);
    }

    /** The axis whose signal is a decision's score and value. */
    int firstAxis() {
        return signals[0].axis;
    }

    boolean isCalibrated() {
        boolean all = true;
        for (Signal signal : signals) {
            all &= signal.normalizer.isCalibrated();
        }
        return all;
    }

    void beginRun() {
        wasTriggered = true;
        if (bci2000StartUp && !hasRun) {
            Arrays.fill(scores, 0);
            smoothingHasBegun = true;
        }
        hasRun = true;
    }

    /**
     * Takes one step, and returns whether it is valid. One that is not teaches nothing, and its values are 0.
     *
     * @param features null if they are invalid
     */
    boolean step(double @Nullable [] features, boolean running) {
        if (features != null) {
            smooth(features);
        }
        System.arraycopy(scores, 0, states.values, CursorStates.SIGNAL, scores.length);
        if (running) {
            adapt(features != null);
        }
        boolean valid = features != null;
        for (Signal signal : signals) {
            values[signal.axis] = signal.normalizer.value(scores[signal.axis]);
            valid &= Double.isFinite(values[signal.axis]);
        }
        if (!valid) {
            Arrays.fill(values, 0);
        }
        return valid;
    }

    private void smooth(double[] features) {
        double kept = smoothingHasBegun ? keptShare : 0;
        for (Signal signal : signals) {
            double sum = 0;
            for (int i = 0; i < features.length; i++) {
                sum += signal.weights[i] * features[i];
            }
            scores[signal.axis] = kept * scores[signal.axis] + (1 - kept) * sum;
        }
        smoothingHasBegun = true;
    }

    private void adapt(boolean teaches) {
        boolean triggered = trigger == null || trigger.of(states.values) != 0;
        for (Signal signal : signals) {
            for (int i = 0; teaches && i < signal.conditions.length; i++) {
                if (signal.conditions[i].of(states.values) != 0) {
                    signal.normalizer.learn(i, scores[signal.axis]);
                }
            }
            if (trigger == null || (triggered && !wasTriggered)) {
                signal.normalizer.update();
            }
        }
        wasTriggered = triggered;
    }

    private static Signal signalOf(CursorSettings settings, int place, CursorStates states) {
        ControlSettings.Axis axis =
                Objects.requireNonNull(settings.control().axes().get(place));
        List<String> conditions = axis.adapt() == ConditionalNormalizer.Adapt.NONE
                ? List.of()
                : Objects.requireNonNullElseGet(axis.buffers(), () -> eitherSide(settings, place));
        long length = conditions.isEmpty()
                ? 0
                : settings.stepsWithin(settings.control().bufferS());
        if (!conditions.isEmpty() && (length < 1 || length * conditions.size() > MAX_BUFFERED_VALUES)) {
            throw InputException.forKey(
                    "control.bufferS",
                    "control.bufferS must hold at least one step, and the buffers of a signal at most "
                            + MAX_BUFFERED_VALUES + " together.");
        }
        return new Signal(
                place,
                axis.weightsFor(settings.features()),
                conditions.stream().map(states::compile).toArray(Expression[]::new),
                new ConditionalNormalizer(
                        Objects.requireNonNullElse(axis.offset(), Double.NaN),
                        axis.gain(),
                        axis.adapt(),
                        conditions.size(),
                        (int) length,
                        settings.bci2000StartUp()));
    }

    /** So that 0 lies midway between the two things that the patient tries to do. */
    private static List<String> eitherSide(CursorSettings settings, int axis) {
        Map<Boolean, StringJoiner> sides = new TreeMap<>();
        Arrays.stream(settings.cuedTargets()).distinct().forEach(number -> {
            List<Double> at = settings.targets().get(number - 1).at();
            double way = axis < at.size() ? at.get(axis) - settings.cursor().startOn(axis) : 0;
            if (way != 0) {
                sides.computeIfAbsent(way > 0, side -> new StringJoiner(" || ", "Feedback && (", ")"))
                        .add("TargetCode == " + number);
            }
        });
        return sides.size() < 2
                ? List.of("Feedback")
                : sides.values().stream().map(StringJoiner::toString).toList();
    }
}
