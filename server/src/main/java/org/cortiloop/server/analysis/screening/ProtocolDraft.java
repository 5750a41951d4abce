package org.cortiloop.server.analysis.screening;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cortiloop.decoders.features.FeatureSettings;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.server.engine.protocol.CommonSettings;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.settings.Node;
import org.cortiloop.server.engine.settings.SettingsWriter;

/** Everything of a feedback protocol but its features, taken from the screened recording. */
final class ProtocolDraft {
    /** Above this, 16 coefficients are too few to resolve the rhythms. */
    private static final double MAX_UNDECIMATED_HZ = 2000;

    private final ChannelLayout layout;
    private final Map<String, Object> head = new LinkedHashMap<>();
    private final Map<String, Object> signal;
    private final Map<String, Object> features = new LinkedHashMap<>();
    private final Map<String, Object> tail = new LinkedHashMap<>();
    private final List<String> remarks = new ArrayList<>();

    ProtocolDraft(ScreenedRecordings inputs, Contacts contacts, ScreeningOptions options) {
        layout = inputs.layout();
        signal = contacts.signalKeys();
        if (layout.rateHz() > MAX_UNDECIMATED_HZ) {
            signal.putIfAbsent("decimateToHz", 1000);
        }
        head.put("version", 1);
        head.put("paradigm", CommonSettings.DEFAULT_PARADIGM);
        tail.put("trials", Map.of("count", 10));
        if (inputs.simulated()) {
            remarks.add("The features were chosen on SIMULATED data.");
        }
        inputs.protocol().ifPresent(protocol -> carryOver(protocol, inputs.simulated()));
        if (!options.moveMarkers.isEmpty()) {
            tail.put(
                    "trials",
                    new TreeMap<>(Map.of("moveMarkers", options.moveMarkers, "restMarkers", options.restMarkers)));
            remarks.add("Markers cue the trials; to have Cortiloop cue them, write 'trials: {count: 10}'.");
        }
        if (!head.containsKey("amplifier")) {
            head.put(
                    "amplifier",
                    new TreeMap<>(Map.of(
                            "driver",
                            "file",
                            "path",
                            inputs.files().get(0).toAbsolutePath().normalize())));
            remarks.add(
                    "The amplifier plays the screened recording. Before a patient trains, name the real one there.");
        }
    }

    String participant() {
        return head.getOrDefault("participant", "anonymous").toString();
    }

    String yaml(List<String> channels, List<List<Double>> bandsHz, int sign) {
        if (Math.abs(sign) != 1) {
            throw new InputException("The sign must be -1, for power that falls with movement, or 1.");
        }
        Map<String, Object> chosen = new LinkedHashMap<>();
        chosen.put("channels", channels);
        chosen.put("bandsHz", bandsHz);
        features.forEach(chosen::putIfAbsent);
        Map<String, Object> entries = new LinkedHashMap<>(head);
        entries.put("signal", signal);
        entries.put("features", chosen);
        entries.put("classifier", Map.of("weights", sign));
        entries.putAll(tail);
        String yaml = remarks.stream().map(remark -> "# " + remark + "\n").collect(Collectors.joining())
                + SettingsWriter.yaml(entries);
        Protocol.parse(yaml).withoutElectrodes().createParadigm(layout).close();
        return yaml;
    }

    /** Stimulation and a measured rest threshold stay behind, since they were set for other features. */
    private void carryOver(Protocol protocol, boolean simulated) {
        CommonSettings common = protocol.common();
        head.put("participant", common.participant());
        Node amplifier = common.amplifier();
        if (simulated && common.participant().equals("simulated")) {
            // A demo's emulator ended with it.
            head.put("amplifier", new TreeMap<>(Map.of("driver", "simulated", "contacts", layout.count())));
        } else if (amplifier != null) {
            head.put("amplifier", amplifier);
        }
        if (common.electrodes() != null) {
            head.put("electrodes", common.electrodes());
        }
        Map<String, Object> own = SettingsWriter.entriesOf(protocol.settings());
        if (own.get("features") instanceof FeatureSettings before) {
            features.putAll(SettingsWriter.entriesOf(before));
        }
        if (protocol.paradigmType().name().equals(CommonSettings.DEFAULT_PARADIGM)) {
            Stream.of("trials", "normalizer").forEach(key -> tail.put(key, Objects.requireNonNull(own.get(key))));
        }
        Map<String, Object> feedback = SettingsWriter.entriesOf(common.feedback());
        feedback.keySet().removeAll(Set.of("restRecording", "restThresholdSd"));
        tail.put("feedback", feedback);
        tail.put("loop", common.loop());
    }
}
