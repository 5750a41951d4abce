package org.cortiloop.server.analysis.screening;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cortiloop.decoders.features.FeatureSettings;
import org.cortiloop.decoders.features.Scale;
import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.protocol.CommonSettings;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.settings.Node;
import org.cortiloop.server.engine.settings.NodeParser;
import org.cortiloop.server.engine.settings.SettingsReader;
import org.cortiloop.server.engine.settings.SettingsWriter;
import org.cortiloop.server.engine.trials.SelfPaced;

/** Everything of a feedback protocol but its features, taken from the screened recording. */
final class ProtocolDraft {
    /** Above this, 16 coefficients are too few to resolve the rhythms. */
    private static final double MAX_UNDECIMATED_HZ = 2000;

    private static final double USUAL_FALSE_RATE = 0.1;

    private final ChannelLayout layout;
    private final Map<String, Object> head = new LinkedHashMap<>();
    private final Map<String, Object> signal;
    private final Map<String, Object> features = new LinkedHashMap<>();
    private final Map<String, Object> tail = new LinkedHashMap<>();
    private final Map<String, Object> feedback = new LinkedHashMap<>();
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
        boolean named = !options.moveMarkers.isEmpty();
        if (named || inputs.protocol().isEmpty()) {
            tail.put(
                    "trials",
                    new TreeMap<>(Map.of(
                            "moveMarkers", named ? options.moveMarkers : List.of(Decision.MOVE),
                            "restMarkers", named ? options.restMarkers : List.of(Decision.REST))));
            remarks.add("Markers cue the trials; to have Cortiloop cue them, write 'trials: {count: 10}'.");
        }
        if (inputs.recordings().get(0) instanceof SelfPaced && inputs.protocol().isEmpty()) {
            remarks.add(
                    "A sensor gave the screening's markers; to replay a recording that has none, add --movement again.");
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

    /** The session's own, if it had one. */
    double falseRate() {
        return feedback.get("falseRateAtRest") instanceof Double own ? own : USUAL_FALSE_RATE;
    }

    /** The {@code signal} section, with these notches besides the session's own. */
    SignalSettings signal(List<Double> notchHz) {
        return read(signalKeys(notchHz), SignalSettings.class);
    }

    /** The {@code features} section of a combination. */
    FeatureSettings features(List<String> channels, List<List<Double>> bandsHz, double windowMs) {
        return read(featureKeys(channels, bandsHz, logPowersOver(windowMs)), FeatureSettings.class);
    }

    String yaml(List<String> channels, List<List<Double>> bandsHz, int sign) {
        if (Math.abs(sign) != 1) {
            throw new InputException("The sign must be -1, for power that falls with movement, or 1.");
        }
        return yaml(sections(signal, featureKeys(channels, bandsHz, Map.of()), sign));
    }

    String yaml(ScreeningResult.Combination combined) {
        Map<String, Object> entries = sections(
                signalKeys(combined.notchHz()),
                featureKeys(combined.channels(), combined.bandsHz(), logPowersOver(combined.windowMs())),
                combined.weights());
        Map<String, Object> switching = new LinkedHashMap<>(feedback);
        switching.put("consecutive", combined.consecutive());
        switching.put("falseRateAtRest", combined.falseRateAtRest());
        entries.put("feedback", switching);
        return yaml(entries);
    }

    private Map<String, Object> signalKeys(List<Double> notchHz) {
        Map<String, Object> keys = new LinkedHashMap<>(signal);
        Set<Double> all = new TreeSet<>(read(signal, SignalSettings.class).notchHz());
        all.addAll(notchHz);
        if (!all.isEmpty()) {
            keys.put("notchHz", List.copyOf(all));
        }
        return keys;
    }

    /** Only logarithms keep their weights when the gain changes. */
    private static Map<String, Object> logPowersOver(double windowMs) {
        return new TreeMap<>(Map.of("windowMs", windowMs, "scale", Scale.LOG));
    }

    private Map<String, Object> featureKeys(
            List<String> channels, List<List<Double>> bandsHz, Map<String, Object> others) {
        Map<String, Object> keys = new LinkedHashMap<>();
        keys.put("channels", channels);
        keys.put("bandsHz", bandsHz);
        keys.putAll(others);
        features.forEach(keys::putIfAbsent);
        return keys;
    }

    private Map<String, Object> sections(
            Map<String, Object> signalKeys, Map<String, Object> featureKeys, Object weights) {
        Map<String, Object> entries = new LinkedHashMap<>(head);
        entries.put("signal", signalKeys);
        entries.put("features", featureKeys);
        entries.put("classifier", Map.of("weights", weights));
        entries.putAll(tail);
        return entries;
    }

    private String yaml(Map<String, Object> entries) {
        String yaml = remarks.stream().map(remark -> "# " + remark + "\n").collect(Collectors.joining())
                + SettingsWriter.yaml(entries);
        Protocol.parse(yaml).withoutElectrodes().createParadigm(layout).close();
        return yaml;
    }

    private static <T extends Record> T read(Map<String, Object> keys, Class<T> type) {
        return SettingsReader.read(NodeParser.parse(SettingsWriter.yaml(keys), null), type);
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
        feedback.putAll(SettingsWriter.entriesOf(common.feedback()));
        feedback.keySet().removeAll(Set.of("restRecording", "restThresholdSd"));
        tail.put("feedback", feedback);
        tail.put("loop", common.loop());
    }
}
