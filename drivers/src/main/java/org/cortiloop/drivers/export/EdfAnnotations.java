package org.cortiloop.drivers.export;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import org.cortiloop.drivers.parsing.FileLimits;
import org.cortiloop.drivers.parsing.MarkerText;
import org.cortiloop.drivers.parsing.SampleType;
import org.cortiloop.drivers.parsing.Timeline;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.Marker;

/** Fills each record's annotation signal: the record's own time, then as many markers as fit. */
final class EdfAnnotations {
    /** A sign, the longest time, its point and nine decimals, and three closing bytes. */
    private static final int TIME_BYTES_BESIDE_SECONDS = 14;

    private final List<Marker> markers;
    private final Timeline timeline;
    private final int bytesPerRecord;
    private int written;

    EdfAnnotations(List<Marker> markers, Timeline timeline, long storedFrames, long recordCount, SampleType type) {
        this.markers = markers;
        this.timeline = timeline;
        IntSummaryStatistics sizes =
                markers.stream().mapToInt(marker -> encode(marker).length).summaryStatistics();
        // With room for the longest beyond its share, every record takes at least its share, so that all find a place.
        long needed = Long.toString((long) timeline.secondsAt(storedFrames) + 1).length()
                + TIME_BYTES_BESIDE_SECONDS
                + (markers.isEmpty() ? 0 : sizes.getSum() / recordCount + 1 + sizes.getMax());
        if (needed > FileLimits.RECORD_BYTES / 2) {
            throw new InputException(
                    "The markers are too many for so short an EDF file; export to brainvision instead.");
        }
        bytesPerRecord = (int) (needed + type.bytes() - 1) / type.bytes() * type.bytes();
    }

    int bytesPerRecord() {
        return bytesPerRecord;
    }

    /** Overwrites the end of the record that starts at this frame. Records must come in order. */
    void fill(byte[] record, long firstFrame) {
        Arrays.fill(record, record.length - bytesPerRecord, record.length, (byte) 0);
        ByteBuffer room = ByteBuffer.wrap(record, record.length - bytesPerRecord, bytesPerRecord);
        room.put(("+" + ExportSource.seconds(timeline.secondsAt(firstFrame)) + "\024\024\0")
                .getBytes(StandardCharsets.UTF_8));
        while (written < markers.size()) {
            byte[] next = encode(markers.get(written));
            if (next.length > room.remaining()) {
                return;
            }
            room.put(next);
            written++;
        }
    }

    private byte[] encode(Marker marker) {
        double onsetS = timeline.secondsAt(marker.sample());
        double durationS = timeline.secondsAt(marker.sample() + marker.durationSamples()) - onsetS;
        String text = MarkerText.of(marker).replaceAll("\\p{Cc}", " ");
        return ("+" + ExportSource.seconds(onsetS) + (durationS > 0 ? "\025" + ExportSource.seconds(durationS) : "")
                        + "\024" + (text.isBlank() ? "n/a" : text) + "\024\0")
                .getBytes(StandardCharsets.UTF_8);
    }
}
