package org.cortiloop.server.training.trajectory;

import static org.cortiloop.dsp.input.InputChecks.require;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.cortiloop.decoders.trajectory.Binning;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.SlowChannel;
import org.cortiloop.dsp.burg.Band;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.Channel;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.server.engine.model.Range;
import org.cortiloop.server.training.ChannelPatterns;
import org.cortiloop.server.training.FlagChecks;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The flags that say what goes into a model and what comes out. */
@Command
final class TrajectoryInputFlags {
    /** A slower signal cannot hold the bands. */
    private static final double FASTEST_FEATURES_HZ = 100;

    @Option(
            names = "--inputs",
            split = ",",
            paramLabel = "NAME",
            description =
                    "Names, or patterns with * and ?, such as 'LL*'. Default: every brain channel that is not bad.")
    private List<String> inputs = new ArrayList<>();

    @Option(
            names = "--targets",
            split = ",",
            paramLabel = "NAME",
            description = "The channels that hold the movement. Default: the task of a trajectory session.")
    private List<String> targets = new ArrayList<>();

    @Option(names = "--exclude", split = ",", paramLabel = "NAME", description = "Channels that are no inputs.")
    private List<String> excluded = new ArrayList<>();

    @Option(
            names = "--features",
            paramLabel = "power|given",
            description = "Take band power, or the inputs as they are. Default: given at 100 Hz or less.")
    private @Nullable String features;

    @Option(
            names = "--bands-hz",
            split = ",",
            paramLabel = "FROM:TO",
            description = "Default: 1:60,60:100,100:300,300:6000, as far as the rate holds them.")
    private List<String> bandsHz = new ArrayList<>();

    @Option(names = "--bin-ms", paramLabel = "MS", description = "Default: 100, or one sample of slow features.")
    private @Nullable Double binMs;

    @Option(names = "--reference", paramLabel = "none|average", description = "Of the inputs. Default: none.")
    private String reference = "none";

    @Option(names = "--notch-hz", split = ",", paramLabel = "HZ", description = "Such as 60,120,180. Default: none.")
    private List<Double> notchHz = new ArrayList<>();

    /** Empty for the task's. */
    List<String> targets(ChannelLayout layout) {
        return matching("--targets", targets, layout);
    }

    /** Throws {@link InputException} if the flags do not suit the recording. */
    Binning binning(Recording recording) {
        ChannelLayout layout = recording.layout();
        List<String> channels = channels(layout);
        // A faster channel in the file, such as a target, raises the rate and adds nothing to the inputs.
        double rateHz = channels.stream()
                .mapToDouble(name -> storedRateHz(recording, layout.indexOf(name)))
                .max()
                .orElseThrow();
        boolean slow = rateHz <= FASTEST_FEATURES_HZ;
        boolean given = features == null
                ? slow && bandsHz.isEmpty()
                : FlagChecks.oneOf("--features", features, "power", "given") == 1;
        require(!given || bandsHz.isEmpty(), "--bands-hz has no effect on given features; leave one out.");
        List<Band> bands = bandsHz.isEmpty()
                ? Binning.bandsAt(rateHz)
                : bandsHz.stream()
                        .map(text -> Range.parse("--bands-hz", text))
                        .map(range -> new Band(range.from(), range.to()))
                        .distinct()
                        .toList();
        require(given || !bands.isEmpty(), "The rate is too low for band power; use --features given.");
        return new Binning(
                layout.rateHz(),
                Objects.requireNonNullElse(binMs, given && slow ? 1000 / rateHz : Binning.USUAL_BIN_MS),
                channels,
                given ? List.of() : bands,
                FlagChecks.oneOf("--reference", reference, "none", "average") == 1,
                notchHz.stream().filter(hz -> hz != 0).toList());
    }

    private static double storedRateHz(Recording recording, int channel) {
        return recording.slowChannels().stream()
                .filter(slow -> slow.index() == channel)
                .mapToDouble(SlowChannel::rateHz)
                .findFirst()
                .orElse(recording.layout().rateHz());
    }

    /** A target is never an input, even if a pattern fits it. */
    private List<String> channels(ChannelLayout layout) {
        List<String> wanted = targets(layout);
        for (String typed : inputs) {
            require(
                    ChannelPatterns.isPattern(typed)
                            || !wanted.containsAll(matching("--inputs", List.of(typed), layout)),
                    typed + " is both an input and a target; take it out of one list.");
        }
        List<String> names = new ArrayList<>(
                inputs.isEmpty() ? layout.plainNames(Channel::isGoodBrain) : matching("--inputs", inputs, layout));
        names.removeAll(wanted);
        names.removeAll(matching("--exclude", excluded, layout));
        require(
                !names.isEmpty(),
                inputs.isEmpty()
                        ? "The recording has no brain channels to take as inputs; name the inputs, as in --inputs 'LL*'."
                        : "No input is left beside the targets and the excluded channels; name others with --inputs.");
        return names;
    }

    private static List<String> matching(String flag, List<String> typed, ChannelLayout layout) {
        return typed.stream()
                .flatMap(one -> ChannelPatterns.indices(flag, one, layout, any -> true).stream())
                .map(layout::plainName)
                .distinct()
                .toList();
    }
}
