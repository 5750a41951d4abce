package org.cortiloop.server.training.classifier;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.SettingLabel;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.dsp.signal.StepClock;

/** Cuts trials where the stimulation setting changes, makes the setting their group, and drops the pieces that are too brief to count. */
final class SettingGroups {
    private SettingGroups() {}

    /** A setting lasts for its marker's duration; one of a sample or less lasts until the next. */
    static Dataset split(Dataset data) {
        List<NavigableMap<Long, String>> settings = data.sources().stream()
                .map(source -> changesIn(source.recording()))
                .toList();
        List<Trial> pieces = new ArrayList<>();
        for (Trial trial : data.trials()) {
            NavigableMap<Long, String> changes = settings.get(trial.source());
            long from = trial.cue();
            String setting = Objects.requireNonNull(changes.floorEntry(from)).getValue();
            for (Map.Entry<Long, String> change :
                    changes.subMap(from, false, trial.end(), false).entrySet()) {
                if (!change.getValue().equals(setting)) {
                    pieces.add(trial.piece(from, change.getKey(), setting));
                    from = change.getKey();
                    setting = change.getValue();
                }
            }
            pieces.add(trial.piece(from, trial.end(), setting));
        }
        pieces.removeIf(piece -> piece.end() - piece.cue()
                <= StepClock.samplesCovering(data.labelling().fromS(), data.rateHzOf(piece)));
        return data.withTrials(pieces);
    }

    private static NavigableMap<Long, String> changesIn(Recording recording) {
        NavigableMap<Long, String> changes = new TreeMap<>(Map.of(Long.MIN_VALUE, ""));
        // Typed by hand, one setting is spelt in several ways; the first stands for all.
        Map<String, String> spellings = new HashMap<>();
        for (Marker marker : recording.markers()) {
            SettingLabel.of(marker).ifPresent(typed -> {
                String setting =
                        spellings.computeIfAbsent(typed.replaceAll("\\s", "").toLowerCase(Locale.ROOT), key -> typed);
                changes.tailMap(marker.sample(), true).clear();
                changes.put(marker.sample(), setting);
                if (marker.durationSamples() > 1) {
                    changes.put(marker.sample() + marker.durationSamples(), "");
                }
            });
        }
        return changes;
    }
}
