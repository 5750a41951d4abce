package org.cortiloop.drivers.export;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.cortiloop.drivers.parsing.Cells;
import org.cortiloop.drivers.recording.SimulationLabel;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.Channel;

/** Adds a recording to a BIDS data set, as BrainVision files. Files that the set shares are written only if it lacks them. */
final class BidsExport {
    private static final String BIDS_VERSION = "1.9.0";
    private static final String UNKNOWN = "n/a";
    private static final ObjectMapper JSON = new ObjectMapper();

    private final ExportSource source;
    private final Staging staging;
    private final ExportOptions options;
    private final String kind;

    BidsExport(ExportSource source, Staging staging, ExportOptions options) {
        this.source = source;
        this.staging = staging;
        this.options = options;
        kind = options.intracranial() ? "ieeg" : "eeg";
    }

    void write() throws IOException {
        List<String> owner = new ArrayList<>(
                List.of("sub-" + ExportOptions.label(Objects.requireNonNullElse(options.participant(), "01"))));
        if (options.session() != null) {
            owner.add("ses-" + ExportOptions.label(options.session()));
        }
        String prefix = String.join("/", owner) + "/" + kind + "/" + String.join("_", owner);
        String stem = prefix + "_task-" + ExportOptions.label(options.task())
                + (options.run() == null ? "" : "_run-" + options.run());
        if (staging.exists(stem + "_" + kind + ".json")) {
            throw new InputException("The data set already has " + stem + "_" + kind
                    + ", which is never overwritten; give another --run, --session or --participant.");
        }
        describeDataSet();
        writeJson(stem + "_" + kind + ".json", sidecar());
        writeChannels(stem + "_channels.tsv");
        if (EventsExport.isNeeded(source)) {
            EventsExport.write(source, staging.file(stem + "_events.tsv"), "\t", BidsExport::cell);
            ObjectNode columns = JSON.createObjectNode();
            columns.putObject("trial_type")
                    .put("Description", "The marker's text. New Segment is the first sample after a gap.");
            columns.putObject("sample").put("Description", "The sample that the event starts at, counted from 0.");
            writeJson(stem + "_events.json", columns);
        }
        if (options.intracranial() && !staging.exists(prefix + "_electrodes.tsv")) {
            describeElectrodes(prefix);
        }
        BrainVisionExport.write(source, staging, stem + "_" + kind);
    }

    private void describeDataSet() throws IOException {
        if (!staging.exists("dataset_description.json")) {
            ObjectNode description = JSON.createObjectNode()
                    .put(
                            "Name",
                            source.simulated ? "Simulated data from Cortiloop" : "Recordings exported by Cortiloop")
                    .put("BIDSVersion", BIDS_VERSION)
                    .put("DatasetType", "raw");
            writeJson("dataset_description.json", description);
            source.notes.add(
                    "Before sharing the data set, add its authors to dataset_description.json and describe the study in README.");
        }
        if (Stream.of("README", "README.md", "README.txt", "README.rst").noneMatch(staging::exists)) {
            Files.writeString(staging.file("README"), """
                    These recordings were exported by Cortiloop as BrainVision files, with voltages in microvolts.
                    The export holds no names and no dates. A New Segment event after the first sample marks a gap, and a
                    recording with the event 'Simulated data' comes from a simulation, not from a person.
                    """);
        }
    }

    private ObjectNode sidecar() {
        ObjectNode sidecar = JSON.createObjectNode()
                .put("TaskName", options.task())
                .put("SamplingFrequency", source.layout.rateHz());
        if (options.lineHz() == null) {
            sidecar.put("PowerLineFrequency", UNKNOWN);
        } else {
            sidecar.put("PowerLineFrequency", options.lineHz());
        }
        if (source.simulated) {
            sidecar.put("TaskDescription", SimulationLabel.MARKER.description());
        }
        return sidecar.put("SoftwareFilters", UNKNOWN)
                .put(options.intracranial() ? "iEEGReference" : "EEGReference", UNKNOWN)
                .put("RecordingDuration", source.sampleCount / source.layout.rateHz())
                .put("RecordingType", source.gaps.isEmpty() ? "continuous" : "discontinuous");
    }

    private void writeChannels(String name) throws IOException {
        StringBuilder table = new StringBuilder("name\ttype\tunits\tlow_cutoff\thigh_cutoff\tstatus\n");
        for (Channel channel : source.layout.channels()) {
            table.append(String.join(
                            "\t",
                            cell(channel.name()),
                            typeOf(channel),
                            cell(channel.unit()),
                            UNKNOWN,
                            UNKNOWN,
                            channel.bad() ? "bad" : "good"))
                    .append('\n');
        }
        Files.writeString(staging.file(name), table);
    }

    private String typeOf(Channel channel) {
        Channel.Group group = channel.group();
        boolean depth = group == null
                ? channel.name().toUpperCase(Locale.ROOT).startsWith("SEEG")
                : group.shape() == Channel.Shape.DEPTH;
        String implanted = depth ? "SEEG" : "ECOG";
        if (channel.kind().isBrain() && !channel.isVoltage()) {
            return "MISC";
        }
        return switch (channel.kind()) {
            case INTRACRANIAL -> implanted;
            // The user's word counts for more than a guess from names.
            case SCALP -> options.intracranial() && channel.kindSource().isGuess() ? implanted : "EEG";
            case BRAIN -> options.intracranial() ? implanted : "EEG";
            case EMG, EOG, ECG -> channel.kind().name();
            case TRIGGER -> "TRIG";
            case MOVEMENT, OTHER -> "MISC";
        };
    }

    private void describeElectrodes(String prefix) throws IOException {
        StringBuilder table = new StringBuilder("name\tx\ty\tz\tsize\n");
        source.layout.channels().stream()
                .filter(channel -> Set.of("ECOG", "SEEG").contains(typeOf(channel)))
                .forEach(channel -> table.append(cell(channel.name()))
                        .append(("\t" + UNKNOWN).repeat(4))
                        .append('\n'));
        Files.writeString(staging.file(prefix + "_electrodes.tsv"), table);
        if (!staging.exists(prefix + "_coordsystem.json")) {
            writeJson(
                    prefix + "_coordsystem.json",
                    JSON.createObjectNode()
                            .put("iEEGCoordinateSystem", "Other")
                            .put("iEEGCoordinateUnits", UNKNOWN)
                            .put("iEEGCoordinateSystemDescription", "The recording holds no electrode positions."));
        }
    }

    private void writeJson(String name, ObjectNode content) throws IOException {
        Files.writeString(
                staging.file(name), JSON.writerWithDefaultPrettyPrinter().writeValueAsString(content) + "\n");
    }

    private static String cell(String text) {
        String plain = text.replaceAll("\\p{Cc}", " ").strip();
        // A reader would take an opening quotation mark for quoting, and a spreadsheet an equals sign for a formula.
        return plain.isEmpty() ? UNKNOWN : plain.matches("['\"=+@-].*") ? Cells.write(plain) : plain;
    }
}
