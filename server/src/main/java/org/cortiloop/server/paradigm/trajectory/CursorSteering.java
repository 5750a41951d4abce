package org.cortiloop.server.paradigm.trajectory;

import java.util.List;
import java.util.stream.IntStream;
import org.cortiloop.decoders.trajectory.TrajectoryModel;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.feedback.udp.Decision;
import org.jspecify.annotations.Nullable;

/** Turns a model's answers into the cursor's position. */
final class CursorSteering {
    double x, y;

    private final Axis across;
    private final @Nullable Axis up;
    private final double share;

    /** The position is {@code offset + slope * answer}. */
    private record Axis(int target, double offset, double slope) {
        static Axis of(TrajectoryModel model, int index, double gain) {
            TrajectoryModel.Target target = model.targets().get(index);
            // A channel's range fills the field as far as the targets reach.
            double middle = model.fromTask() ? 0 : (target.low() + target.high()) / 2;
            double scale = gain * (model.fromTask() ? 1 : 2 * TargetLayout.REACH / (target.high() - target.low()));
            if (!(Math.abs(scale) < Float.MAX_VALUE)) {
                throw InputException.forKey(
                        "cursor.x",
                        "The model's target " + target.name()
                                + " hardly moved in training, and so cannot steer; choose another with cursor.x or cursor.y.");
            }
            return new Axis(index, scale * (target.mean() * (1 - target.gain()) - middle), scale * target.gain());
        }

        double position(double[] answers) {
            return Math.max(-1, Math.min(1, offset + slope * answers[target]));
        }
    }

    /** Throws {@link InputException} if the settings name a target that the model lacks. */
    CursorSteering(TrajectoryModel model, TrajectorySettings.Cursor settings, double stepMs) {
        int namedY = settings.y() == null ? -1 : indexOf(model, "cursor.y", settings.y());
        int ofX = settings.x() != null ? indexOf(model, "cursor.x", settings.x()) : namedY == 0 ? 1 : 0;
        int ofY = namedY >= 0 ? namedY : ofX == 0 ? 1 : 0;
        if (ofX == ofY || ofX >= model.targets().size()) {
            throw InputException.forKey(
                    "cursor.x", "cursor.x and cursor.y need different targets of the model; leave out cursor.y.");
        }
        across = Axis.of(model, ofX, settings.gain());
        up = ofY < model.targets().size() ? Axis.of(model, ofY, settings.gain()) : null;
        share = stepMs / (stepMs + settings.smoothingMs());
    }

    int dimensions() {
        return up == null ? 1 : 2;
    }

    boolean canFollow(double[] answers) {
        return Double.isFinite(answers[across.target()] + (up == null ? 0 : answers[up.target()]));
    }

    void follow(double[] answers) {
        x += share * (across.position(answers) - x);
        y += up == null ? 0 : share * (up.position(answers) - y);
    }

    void record(double[] answers, Decision decision) {
        ReachingColumn.DECODED_X.set(decision, answers[across.target()]);
        ReachingColumn.DECODED_Y.set(decision, up == null ? Double.NaN : answers[up.target()]);
    }

    private static int indexOf(TrajectoryModel model, String key, String name) {
        List<String> names =
                model.targets().stream().map(TrajectoryModel.Target::name).toList();
        return IntStream.range(0, names.size())
                .filter(i -> names.get(i).equalsIgnoreCase(ChannelLayout.plain(name)))
                .findFirst()
                .orElseThrow(() -> InputException.forKey(
                        key, key + " is '" + name + "', and the model's targets are " + Words.list(names) + "."));
    }
}
