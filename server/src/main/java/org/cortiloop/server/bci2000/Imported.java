package org.cortiloop.server.bci2000;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cortiloop.drivers.bci2000.Parameters;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.settings.SettingsWriter;
import org.jspecify.annotations.Nullable;

/**
 * A protocol that was made from BCI2000's parameters.
 *
 * @param yaml in ASCII, with the notes and the ignored names as comments
 * @param notes sentences on where it does not do quite what BCI2000 did
 * @param ignored the parameters that have no bearing on it
 */
public record Imported(Protocol protocol, String yaml, List<String> notes, List<String> ignored) {
    /** Those of the source module that some versions keep in another section. */
    private static final Pattern OF_THE_SOURCE = Pattern.compile(
            "(?i)SamplingRate|SampleBlockSize|SourceCh.*|ChannelNames|AlignChannels|TransmitChList|SignalSourceFilterChain");

    private static final int NAMES_OF_A_FRAGMENT = 6;
    private static final int COMMENT_WIDTH = 100;
    /** Pairs of a protocol's key and the parameter that it comes from, for where the protocol's own checks object. */
    private static final List<String> SOURCES_OF_KEYS = List.of(
            "features.windowMs WindowLength",
            "features.stepMs SampleBlockSize",
            "features.bandsHz Classifier",
            "weights Classifier",
            "signal.derived SpatialFilter",
            "signal.reference TransmitChList",
            "control.smoothingMs LPTimeConstant",
            "control.bufferS BufferLength",
            ".offset NormalizerOffsets",
            ".gain NormalizerGains",
            "cursor.start CursorPos",
            "cursor.width CursorWidth",
            "cursor.travelS FeedbackDuration",
            "targets Targets",
            "leadInS PreRunDuration",
            "speller.text TextToSpell",
            "matrix TargetDefinitions",
            "flashes.gapMs ISIMinDuration",
            "flashes.durationMs StimulusDuration",
            "classifier.epochMs EpochLength",
            "amplifier.rateHz SamplingRate",
            "amplifier.serials DeviceIDs",
            "amplifier.channels SourceCh",
            "channel ChannelNames");

    /**
     * Imports for a live run. Throws {@link InputException} that names the parameter if that cannot be done.
     *
     * @param files .prm or .dat, in the order of loading: a later one wins
     * @param leaveOut parameters to take as absent
     */
    public static Imported of(List<Path> files, Collection<String> leaveOut) {
        return of(files, leaveOut, null);
    }

    /** For a replay. If the recording is a .dat file, it is the first of the files. */
    static Imported of(List<Path> files, Collection<String> leaveOut, @Nullable ReplayedRecording replayed) {
        List<Parameters> each = files.stream().map(Parameters::read).toList();
        leaveOut(each, leaveOut);
        List<String> leftOut = new ArrayList<>(leaveOut);
        Optional<Bci2000Application> told = Bci2000Application.of(each);
        boolean recorded = each.get(0)
                .originOf("SamplingRate")
                .filter(origin -> origin.line() == 0)
                .isPresent();
        if (recorded
                && each.size() > 1
                && !Bci2000Application.of(each.subList(0, 1)).equals(told)) {
            leftOut.addAll(keepOnlySource(each));
        }
        Parameters all = new Parameters();
        each.forEach(all::load);
        SetUp setUp = new SetUp(all, files, replayed);
        refuseOtherApplications(setUp, told);
        Bci2000Application task = told.orElse(Bci2000Application.CURSOR);
        Leftovers.checkChain(setUp, task);
        SpatialImport spatial = new SpatialImport(setUp);
        DraftSection protocol = new DraftSection().put("version", 1).put("paradigm", task.paradigm);
        if (replayed == null) {
            protocol.put("amplifier", AmplifierImport.of(setUp, spatial.source()));
        }
        switch (task) {
            case CURSOR -> CursorImport.addTo(protocol, setUp, spatial);
            case SPELLER -> SpellerImport.addTo(protocol, setUp, spatial);
        }
        if (replayed == null) {
            ConnectorImport.addTo(protocol, setUp);
        }
        noteOtherCalibration(setUp);
        Leftovers.check(setUp);
        List<String> ignored =
                Stream.concat(leftOut.stream(), setUp.unused().stream()).toList();
        String yaml = yamlOf(protocol, setUp.notes(), ignored);
        return new Imported(checked(yaml, setUp), yaml, setUp.notes(), ignored);
    }

    private static void leaveOut(List<Parameters> files, Collection<String> names) {
        for (String name : names) {
            if (files.stream().allMatch(file -> file.originOf(name).isEmpty())) {
                throw new InputException("There is no parameter '" + name + "' to ignore; check its spelling.");
            }
            files.forEach(file -> file.retain(own -> !own.equalsIgnoreCase(name) && !own.equalsIgnoreCase("/" + name)));
        }
    }

    /** For a first file that is a recording of another task. Returns the names that are then gone from all files. */
    private static List<String> keepOnlySource(List<Parameters> files) {
        Parameters header = files.get(0);
        List<String> names = header.names();
        Set<String> kept = names.stream()
                .filter(name -> OF_THE_SOURCE.matcher(name).matches()
                        || header.originOf(name).orElseThrow().section().matches("(?i)Source(:.*)?"))
                .collect(Collectors.toSet());
        header.retain(kept::contains);
        return names.stream()
                .filter(name ->
                        files.stream().allMatch(file -> file.originOf(name).isEmpty()))
                .toList();
    }

    private static void refuseOtherApplications(SetUp setUp, Optional<Bci2000Application> told) {
        if (setUp.has("MUD") && !setUp.has(ClassifierRow.NAME)) {
            throw setUp.refusal(
                    "MUD",
                    "is the classifier of BCI2000 1.x, whose numbers cannot be reproduced;"
                            + " use a set-up of version 2 or later, which has a Classifier, or a protocol of your own.");
        }
        if (setUp.has("SequenceType") && !setUp.has("TargetDefinitions") && !setUp.has("Targets")) {
            throw setUp.refusal(
                    setUp.has("Stimuli") ? "Stimuli" : "SequenceType",
                    "belongs to StimulusPresentation,"
                            + " and only cursor tasks and P300 spellers can be imported; the screening paradigm gives cues.");
        }
        if (told.isEmpty() && setUp.has("Targets")) {
            throw setUp.refusal(
                    "Targets", "belongs to a cursor task, and other parameters to a speller; keep those of one.");
        }
        if (told.isEmpty() && !setUp.has(ClassifierRow.NAME)) {
            throw setUp.refusal(
                    ClassifierRow.NAME,
                    "is missing"
                            + (setUp.replayed() == null
                                    ? ": this is only a fragment of a set-up, with " + someOf(setUp.unused())
                                            + ". Name the task's parameter file before it, as in 'import-prm task.prm fragment.prm'."
                                    : ", so nothing says what to compute; name a whole set-up or a protocol with --protocol."));
        }
    }

    private static String someOf(List<String> names) {
        return Words.list(names.stream().limit(NAMES_OF_A_FRAGMENT).toList())
                + (names.size() > NAMES_OF_A_FRAGMENT ? " and others" : "");
    }

    private static void noteOtherCalibration(SetUp setUp) {
        for (String name : List.of("SourceChGain", "SourceChOffset")) {
            List<String> recorded = setUp.recorded(name).values();
            List<String> loaded = setUp.peek(name).values();
            if (IntStream.range(0, Math.min(recorded.size(), loaded.size()))
                    .anyMatch(channel -> !recorded.get(channel).equals(loaded.get(channel)))) {
                setUp.note(name + " differs from the recording's, which is read with its own.");
            }
        }
    }

    /** Reads the text back, so that what is handed out is known to be valid. */
    private static Protocol checked(String yaml, SetUp setUp) {
        try {
            Protocol protocol = Protocol.parse(yaml);
            ReplayedRecording replayed = setUp.replayed();
            Optional<ChannelLayout> layout = replayed != null
                    ? Optional.of(replayed.layout())
                    : protocol.common().amplifier() == null
                            ? Optional.empty()
                            : protocol.amplifier().layout();
            layout.ifPresent(known -> protocol.createParadigm(known).close());
            return protocol;
        } catch (InputException e) {
            String reason = Words.reason(e);
            throw SOURCES_OF_KEYS.stream()
                    .map(pair -> pair.split(" ", 2))
                    .filter(pair -> reason.contains(pair[0]))
                    .findFirst()
                    .map(pair -> setUp.refusal(pair[1], "cannot be carried over. " + reason))
                    .orElseGet(
                            () -> new InputException(setUp.placeOf("") + "This cannot be carried over. " + reason, e));
        }
    }

    private static String yamlOf(DraftSection protocol, List<String> notes, List<String> ignored) {
        StringBuilder text = new StringBuilder("# Imported from BCI2000.\n");
        notes.forEach(note -> text.append(comment(note)));
        text.append(SettingsWriter.spreadYaml(protocol.map()));
        if (!ignored.isEmpty()) {
            text.append('\n').append(comment("Ignored: " + String.join(", ", ignored) + "."));
        }
        // Only quoted strings hold such characters. Escaped, they survive any console's encoding.
        return Pattern.compile("[^\\n -~]")
                .matcher(text)
                .replaceAll(other -> other.group()
                        .chars()
                        .mapToObj(unit -> "\\\\u" + HexFormat.of().toHexDigits((char) unit))
                        .collect(Collectors.joining()));
    }

    private static String comment(String sentence) {
        return Pattern.compile("(.{1," + COMMENT_WIDTH + "})(?: +|$)|(\\S+) *")
                .matcher(sentence.replaceAll("[^ -~]", "?"))
                .replaceAll("# $1$2\n");
    }
}
