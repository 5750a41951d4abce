package org.cortiloop.server.engine.protocol;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cortiloop.decoders.features.FeatureSettings;
import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.drivers.file.FileDriver;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.server.engine.report.ReportKind;
import org.cortiloop.server.engine.settings.SettingsWriter;

/** A setting that is allowed, and can hardly be meant. A form shows it beside the field of its dotted key. */
public record Caution(String key, String message) {
    /** By their keys in any section: how long a phase may last before it looks like milliseconds taken for seconds. */
    private static final Map<String, Integer> LONGEST_S =
            Map.of("moveS", 60, "holdS", 60, "cueS", 60, "restS", 300, "leadInS", 300);

    private static final int MOST_MARKERS_NAMED = 8;

    /** Those that the protocol alone shows. */
    public static List<Caution> about(Protocol protocol) {
        Map<String, Object> sections = SettingsWriter.entriesOf(protocol.settings());
        List<Caution> found = new ArrayList<>();
        if (protocol.models().isEmpty()
                && sections.get("signal") instanceof SignalSettings signal
                && sections.get("features") instanceof FeatureSettings features) {
            features.bandsHz().forEach(band -> addBand(band.get(0), band.get(1), signal, found));
        }
        sections.forEach((name, section) -> {
            if (section instanceof Record settings) {
                SettingsWriter.entriesOf(settings).forEach((key, value) -> {
                    if (value instanceof Double seconds && seconds > LONGEST_S.getOrDefault(key, Integer.MAX_VALUE)) {
                        found.add(new Caution(
                                name + "." + key,
                                name + "." + key + " lasts " + Words.number(seconds)
                                        + " s, which is unusually long; the unit is seconds, not milliseconds."));
                    }
                });
            }
        });
        return found;
    }

    /** Opens the recording that the protocol plays back, if it does, and tells if its markers are passed over. */
    public static Optional<Caution> aboutPlayback(Protocol protocol) throws IOException {
        boolean screens = protocol.paradigmType().appearance().report().equals(ReportKind.SCREENING);
        boolean couldFollow = protocol.paradigmType() instanceof CuedByMarkers<?>
                && protocol.requiredMarkers().isEmpty();
        if (!(screens || couldFollow)
                || protocol.common().amplifier() == null
                || !(protocol.amplifier().settings() instanceof FileDriver.Settings file)) {
            return Optional.empty();
        }
        try (Recording recording = FileDriver.open(file)) {
            List<String> labels = recording.markers().stream()
                    .map(Marker::label)
                    .distinct()
                    .sorted()
                    .limit(MOST_MARKERS_NAMED)
                    .toList();
            String remedy = labels.isEmpty()
                    ? "It has no markers to follow."
                    : "Its markers include " + Words.list(labels)
                            + (screens
                                    ? "; choose among them under Screening once it has been played."
                                    : "; name them in the trials' markers to follow it.");
            return Optional.of(new Caution(
                    "amplifier.path", "The cues will run by the clock, and not as in this recording. " + remedy));
        }
    }

    private static void addBand(double lowHz, double highHz, SignalSettings signal, List<Caution> found) {
        double middleHz = (lowHz + highHz) / 2;
        Map<String, Boolean> removes = new LinkedHashMap<>();
        removes.put("highPassHz", signal.highPassHz() != null && signal.highPassHz() > middleHz);
        removes.put("lowPassHz", signal.lowPassHz() != null && signal.lowPassHz() < middleHz);
        removes.put("notchHz", signal.notchHz().stream().anyMatch(hz -> {
            double halfWidthHz = hz / SignalSettings.NOTCH_QUALITY / 2;
            return Math.min(highHz, hz + halfWidthHz) - Math.max(lowHz, hz - halfWidthHz) > (highHz - lowHz) / 2;
        }));
        removes.forEach((filter, does) -> {
            if (does) {
                found.add(new Caution(
                        "features.bandsHz",
                        "signal." + filter + " takes out most of the band from " + Words.number(lowHz) + " to "
                                + Words.number(highHz)
                                + " Hz, so feedback would follow what is left; change one of them."));
            }
        });
    }
}
