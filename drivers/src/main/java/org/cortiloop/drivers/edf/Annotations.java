package org.cortiloop.drivers.edf;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.cortiloop.drivers.parsing.BinaryFile;
import org.cortiloop.drivers.parsing.FileLimits;
import org.cortiloop.drivers.parsing.MarkerText;
import org.cortiloop.drivers.parsing.Markers;
import org.cortiloop.drivers.parsing.Numbers;
import org.cortiloop.drivers.parsing.TextFile;
import org.cortiloop.drivers.parsing.Timeline;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.TextDecoding;
import org.cortiloop.dsp.signal.Gap;
import org.cortiloop.dsp.signal.Marker;

/**
 * The time-stamped annotation lists of an EDF+ file, and the gaps that the records' own times reveal.
 *
 * <pre>
 * +onset [0x15 duration] 0x14 text 0x14 text 0x14 ... 0x00
 * </pre>
 */
final class Annotations {
    private static final char DURATION = 0x15;
    private static final char END_OF_TEXT = 0x14;

    private record Event(double onsetS, double durationS, String text) {}

    private final List<Event> events = new ArrayList<>();
    private final List<Gap> gaps = new ArrayList<>();
    private final double rateHz;
    private Timeline timeline;
    private long unreadable;

    Annotations(BinaryFile file, EdfHeader header, int framesPerRecord) throws IOException {
        rateHz = header.rateHz(framesPerRecord);
        timeline = new Timeline(rateHz, 0);
        List<EdfSignal> signals = header.signals.stream()
                .filter(signal -> signal.kind() == EdfSignal.Kind.ANNOTATIONS)
                .toList();
        boolean discontinuous = header.variant.endsWith("+D");
        if (discontinuous && signals.isEmpty()) {
            throw new InputException(
                    "The file says that it has gaps, but lacks the annotations that tell where; export it again.");
        }
        for (long record = 0; record < header.recordCount && !signals.isEmpty(); record++) {
            for (int index = 0; index < signals.size(); index++) {
                EdfSignal signal = signals.get(index);
                double startS = parse(
                        file.bytes(header.position(record, signal), signal.samplesPerRecord() * header.type.bytes()));
                if (index == 0 && record == 0 && !Double.isNaN(startS)) {
                    timeline = new Timeline(rateHz, startS);
                } else if (index == 0 && discontinuous) {
                    keepTime(record, record * framesPerRecord, startS);
                }
            }
        }
    }

    private void keepTime(long record, long sample, double startS) {
        if (Double.isNaN(startS)) {
            throw new InputException("Record " + (record + 1)
                    + " does not say when it starts, so gaps cannot be told; export the file again.");
        }
        double lost = (startS - timeline.secondsAt(sample)) * rateHz;
        if (Math.abs(lost) >= 0.5) {
            FileLimits.add(gaps, new Gap(sample, lost > 0 && lost < 1e15 ? Math.round(lost) : 0));
            timeline.resume(sample, startS);
        }
    }

    /** Collects the events, and returns the record's start or NaN. */
    private double parse(byte[] bytes) {
        double startS = Double.NaN;
        for (int from = 0, end = 0; from < bytes.length; from = ++end) {
            while (end < bytes.length && bytes[end] != 0) {
                end++;
            }
            if (end == from) {
                continue;
            }
            String[] parts = TextFile.decode(Arrays.copyOfRange(bytes, from, end), TextDecoding.WINDOWS_1252)
                    .split(String.valueOf(END_OF_TEXT), -1);
            String[] times = parts[0].split(String.valueOf(DURATION), -1);
            double onsetS = Numbers.orNaN(times[0]);
            double durationS = times.length > 1 && !times[1].isBlank() ? Numbers.orNaN(times[1]) : 0;
            if (parts.length < 2 || Double.isNaN(onsetS + durationS)) {
                unreadable++;
                continue;
            }
            if (from == 0 && parts[1].isEmpty()) {
                startS = onsetS;
            }
            for (int i = 1; i < parts.length; i++) {
                if (!parts[i].isBlank()) {
                    FileLimits.requireRoom(events.size(), FileLimits.MARKERS, "markers");
                    events.add(new Event(onsetS, durationS, parts[i].intern()));
                }
            }
        }
        return startS;
    }

    List<Gap> gaps() {
        return gaps;
    }

    List<Marker> markers(List<String> warnings) {
        List<Marker> markers = new ArrayList<>();
        for (Event event : events) {
            Marker marker = timeline.place(event.onsetS(), event.durationS(), MarkerText.parse(event.text()));
            if (marker != null) {
                FileLimits.add(markers, marker);
            }
        }
        Markers.warnOfEarly(events.size() - (long) markers.size(), warnings);
        if (unreadable > 0) {
            warnings.add("Damaged annotations were left out: " + unreadable + ".");
        }
        return markers;
    }
}
