package org.cortiloop.server.paradigm.trajectory;

import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Setting;
import org.cortiloop.dsp.quality.QualityWatch;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.server.engine.settings.Unused;
import org.jspecify.annotations.Nullable;

/** The keys of the {@code trajectory} paradigm. */
@Unused(
        keys = "feedback",
        but = {"udp", "waitText", "pausedText", "photodiode", "sound"})
@Unused(
        keys = {"cursor", "task.followTrials", "task.timeoutS"},
        without = "decoder.model")
public record TrajectorySettings(
        @Setting(fallback = "{}") Signal signal,
        @Setting(fallback = "{}") Decoder decoder,
        @Setting(fallback = "{}") Task task,
        @Setting(fallback = "{}") Cursor cursor) {

    /** What counts as bad input. Reference and filters are the model's. */
    public record Signal(
            @Setting(fallback = "[]", help = "The decoder does without these channels.")
            List<String> badChannels,

            @Setting(
                    fallback = "100",
                    min = 1,
                    max = 60_000,
                    label = "Flat after",
                    help = "A channel that stays still for this long counts as flat.")
            double flatMs,

            @Setting(
                    fallback = "0",
                    min = 0,
                    label = "Flat within",
                    help = "Changes up to this size count as staying still.")
            double flatUv,

            @Setting(min = 1e-6, label = "Saturated above", help = "A sample beyond this size counts as saturated.")
            @Nullable
            Double saturatedUv) {
        public static final Signal USUAL = new Signal(List.of(), 100, 0, null);

        public QualityWatch.Limits limits() {
            return new QualityWatch.Limits(
                    flatMs, (float) flatUv, saturatedUv == null ? Float.POSITIVE_INFINITY : saturatedUv.floatValue());
        }

        public BitSet bad(ChannelLayout layout) {
            BitSet bad = new BitSet();
            badChannels.forEach(name -> bad.set(layout.indexOf(name)));
            return bad;
        }
    }

    record Decoder(
            @Setting(help = "Without one, the patient follows a guide: that is the calibration.") @Nullable
            Path model) {}

    enum Kind {
        CENTRE_OUT,
        TARGET_SELECTION,
        /** The first half of a run is centre-out, and the second selection. */
        BOTH
    }

    record Task(
            @Setting(
                    fallback = "both",
                    label = "Task",
                    help = "Reaching for one target, selecting among several, or half a run of each.")
            Kind kind,

            @Setting(
                    fallback = "60",
                    min = 1,
                    max = 1_000_000,
                    label = "Trials in a run",
                    help = "Each is one movement to a target and back.")
            int trials,

            @Setting(
                    fallback = "0",
                    min = 0,
                    max = 1_000_000,
                    help = "With a model, so many trials are followed first.")
            int followTrials,

            @Setting(min = 2, max = 12, help = "How many stand around the centre: 8, or 2 for a model with one target.")
            @Nullable
            Integer targets,

            @Setting(fallback = "0.35", min = 0.05, max = 1, help = "In a field that is 2 wide.")
            double targetSize,

            @Setting(fallback = "1.2", min = 0.2, max = 60, help = "How long the guide takes to a target.")
            double travelS,

            @Setting(fallback = "0.6", min = 0.1, max = 60, help = "Staying on a target this long selects it.")
            double holdS,

            @Setting(
                    fallback = "6",
                    min = 0.5,
                    max = 600,
                    label = "Time allowed",
                    help = "A movement that takes longer counts as a miss.")
            double timeoutS,

            @Setting(fallback = "1.5", min = 0.2, max = 600, help = "Time to return to the centre.")
            double restS) {
        Task {
            if (timeoutS <= holdS) {
                throw InputException.forKey(
                        "task.timeoutS", "task.timeoutS must be longer than task.holdS, or no target can be selected.");
            }
        }
    }

    record Cursor(
            @Setting(help = "The model's target that moves it sideways. Default: the first.") @Nullable
            String x,

            @Setting(help = "The one that moves it up and down. Default: the next.") @Nullable
            String y,

            @Setting(fallback = "1", min = 0.1, max = 10, help = "Above 1 the cursor goes further for the same effort.")
            double gain,

            @Setting(fallback = "200", min = 0, max = 5000, help = "More makes the cursor steadier, and slower.")
            double smoothingMs) {}
}
