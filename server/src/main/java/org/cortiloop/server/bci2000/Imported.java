package org.cortiloop.server.bci2000;

import java.nio.file.Path;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cortiloop.drivers.bci2000.Parameters;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.server.protocol.Protocol;
import org.cortiloop.server.settings.SettingsWriter;
import org.jspecify.annotations.Nullable;

/**
 * A protocol that was made from BCI2000's parameters.
 *
 * @param yaml in ASCII, with the notes and the ignored names as comments
 * @param notes sentences on where it does not do quite what BCI2000 did
 * @param ignored the parameters that have no bearing on it
 */
public record Imported(Protocol protocol, String yaml, List<String> notes, List<String> ignored) {
    private static final Pattern OF_THE_SOURCE =
            Pattern.compile("(?i)SamplingRate|SampleBlockSize|SourceCh|ChannelNames");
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
    static Imported of(List<Path> files, Collection<String> leaveOut, @Nullable Replayed replayed) {
        List<Parameters> each = files.stream().map(Parameters::read).toList();
        List<String> leftOut = leaveOut(each, leaveOut);
        Optional<Task> told = Task.of(each);
        boolean recorded = each.get(0)
                .originOf("SamplingRate")
                .filter(origin -> origin.line() == 0)
                .isPresent();
        if (recorded && each.size() > 1 && !Task.of(each.subList(0, 1)).equals(told)) {
            // The recording is of another task, so only its signal counts.
            each.get(0).retain(OF_THE_SOURCE.asMatchPredicate());
        }
        Parameters all = new Parameters();
        each.forEach(all::load);
        SetUp setUp = new SetUp(all, files, replayed);
        refuseOtherApplications(setUp, told);
        Task task = told.orElse(Task.CURSOR);
        Leftovers.checkChain(setUp, task);
        SpatialImport spatial = new SpatialImport(setUp);
        Entries protocol = new Entries().put("version", 1).put("paradigm", task.paradigm);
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

    private static List<String> leaveOut(List<Parameters> files, Collection<String> names) {
        for (String name : names) {
            if (files.stream().allMatch(file -> file.originOf(name).isEmpty())) {
                throw new InputException("There is no parameter '" + name + "' to ignore; check its spelling.");
            }
            files.forEach(file -> file.retain(own -> !own.equalsIgnoreCase(name) && !own.equalsIgnoreCase("/" + name)));
        }
        return List.copyOf(names);
    }

    private static void refuseOtherApplications(SetUp setUp, Optional<Task> told) {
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
                    "is missing, so "
                            + Words.list(setUp.unused().stream().limit(6).toList())
                            + " are only a fragment of a set-up; name the file with the rest first.");
        }
    }

    private static void noteOtherCalibration(SetUp setUp) {
        Replayed replayed = setUp.replayed();
        Parameters header = replayed == null ? null : replayed.header();
        for (String name : List.of("SourceChGain", "SourceChOffset")) {
            if (header != null
                    && setUp.has(name)
                    && !setUp.peek(name).values().equals(header.get(name).values())) {
                setUp.note(name + " differs from the recording's, which is read with its own.");
            }
        }
    }

    /** Reads the text back, so that what is handed out is known to be valid. */
    private static Protocol checked(String yaml, SetUp setUp) {
        try {
            Protocol protocol = Protocol.parse(yaml);
            Replayed replayed = setUp.replayed();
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

    private static String yamlOf(Entries protocol, List<String> notes, List<String> ignored) {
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
