package org.cortiloop.server.paradigm.trajectory;

import java.util.List;
import java.util.stream.IntStream;
import org.cortiloop.decoders.trajectory.BinnedFeatures;
import org.cortiloop.decoders.trajectory.TrajectoryDecoder;
import org.cortiloop.decoders.trajectory.TrajectoryModel;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.quality.QualityWatch;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.server.paradigm.kit.WindowlessScorer;
import org.jspecify.annotations.Nullable;

/** Decodes each bin of the signal with a model, and turns the answers into the cursor's position. */
final class CursorSteering extends WindowlessScorer {
    double x, y;

    /** The model's answers in the latest step, or NaN. */
    double decodedX, decodedY;

    private final BinnedFeatures features;
    private final TrajectoryDecoder decoder;
    private final Axis across;
    private final @Nullable Axis up;
    private final double share;
    private boolean afterGap;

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

        double position(double answer) {
            return Math.max(-1, Math.min(1, offset + slope * answer));
        }
    }

    /** Throws {@link InputException} if the settings name a target that the model lacks. */
    CursorSteering(TrajectoryModel model, TrajectorySettings all, ChannelLayout layout) {
        super(model.binning().stepMs(layout));
        features = new BinnedFeatures(
                model.binning(), layout, all.signal().limits(), all.signal().bad(layout));
        decoder = new TrajectoryDecoder(model.main());
        TrajectorySettings.Cursor settings = all.cursor();
        int namedY = settings.y() == null ? -1 : indexOf(model, "cursor.y", settings.y());
        int ofX = settings.x() != null ? indexOf(model, "cursor.x", settings.x()) : namedY == 0 ? 1 : 0;
        int ofY = namedY >= 0 ? namedY : ofX == 0 ? 1 : 0;
        if (ofX == ofY || ofX >= model.targets().size()) {
            throw InputException.forKey(
                    "cursor.x", "cursor.x and cursor.y need different targets of the model; leave out cursor.y.");
        }
        across = Axis.of(model, ofX, settings.gain());
        up = ofY < model.targets().size() ? Axis.of(model, ofY, settings.gain()) : null;
        share = stepMs() / (stepMs() + settings.smoothingMs());
    }

    int dimensions() {
        return up == null ? 1 : 2;
    }

    @Override
    public void append(float[] frames, int offset, int frameCount) {
        features.onFrames(frames, offset, frameCount);
    }

    @Override
    public boolean isSettling() {
        return features.isSettling();
    }

    @Override
    public void restart() {
        afterGap = true;
        features.onGap();
    }

    /** Scores 0 if the cursor has followed. Frames that came late are sound: the decoder takes them, and only the cursor waits. */
    @Override
    public double endStep(boolean onTime) {
        double[] answers = features.endBin() ? decoder.step(features.values()) : null;
        decodedX = answers == null ? Double.NaN : answers[across.target()];
        decodedY = answers == null || up == null ? Double.NaN : answers[up.target()];
        boolean follows = onTime && !afterGap && Double.isFinite(decodedX + (up == null ? 0 : decodedY));
        afterGap = false;
        if (follows) {
            x += share * (across.position(decodedX) - x);
            y += up == null ? 0 : share * (up.position(decodedY) - y);
        }
        return follows ? 0 : Double.NaN;
    }

    @Override
    public QualityWatch quality() {
        return features.quality();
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
