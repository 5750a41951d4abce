package org.cortiloop.drivers.edf;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.cortiloop.drivers.parsing.BinaryFile;
import org.cortiloop.drivers.parsing.BlockedFrames;
import org.cortiloop.drivers.parsing.ChannelNames;
import org.cortiloop.drivers.parsing.ChannelTypes;
import org.cortiloop.drivers.parsing.MarkerText;
import org.cortiloop.drivers.parsing.Markers;
import org.cortiloop.drivers.parsing.Triggers;
import org.cortiloop.drivers.recording.ReadOptions;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.RecordingFormat;
import org.cortiloop.drivers.recording.SlowChannel;
import org.cortiloop.drivers.recording.StoredRecording;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Gap;
import org.cortiloop.dsp.signal.Marker;

/** Reads EDF, EDF+C, EDF+D, BDF and BDF+. */
public final class EdfFormat implements RecordingFormat {

    private static final int FIRST_VALUES = 5;

    @Override
    public String name() {
        return "EDF and BDF";
    }

    @Override
    public boolean recognises(Path path, byte[] head) {
        String start = new String(head, 0, Math.min(head.length, EdfHeader.BLOCK_BYTES), StandardCharsets.ISO_8859_1);
        return start.startsWith("\u00FFBIOSEMI") || (start.matches("(?s)0[ \\x00]{7}.*") && start.indexOf('\n') < 0);
    }

    @Override
    public Recording open(Path path, ReadOptions options) throws IOException {
        return new BinaryFile(path, 0).handTo(EdfFormat::open);
    }

    private static Recording open(BinaryFile file) throws IOException {
        List<String> warnings = new ArrayList<>();
        EdfHeader header = new EdfHeader(file, warnings);
        List<EdfSignal> signals = header.signals.stream()
                .filter(signal -> signal.kind() != EdfSignal.Kind.ANNOTATIONS)
                .toList();
        int framesPerRecord =
                signals.stream().mapToInt(EdfSignal::samplesPerRecord).max().orElseThrow();
        ChannelLayout layout = new ChannelLayout(
                ChannelNames.distinct(
                        signals.stream()
                                .map(EdfSignal::channel)
                                .map(ChannelTypes::typedByPrefix)
                                .toList(),
                        warnings),
                header.rateHz(framesPerRecord));
        Annotations annotations = new Annotations(file, header, framesPerRecord);
        List<Marker> markers = annotations.markers(warnings);
        long sampleCount = removePadding(markers, header.recordCount * framesPerRecord, framesPerRecord);
        List<Gap> gaps = MarkerText.gaps(annotations.gaps(), markers, sampleCount);
        EdfFrames frames = new EdfFrames(file, header, signals, framesPerRecord, gaps);
        List<SlowChannel> slowChannels = new ArrayList<>();
        for (int c = 0; c < signals.size(); c++) {
            EdfSignal signal = signals.get(c);
            long ownCount = header.recordCount * signal.samplesPerRecord();
            if (signal.kind() == EdfSignal.Kind.TRIGGERS) {
                Markers.addNew(markers, triggers(frames, signal, ownCount, framesPerRecord, sampleCount));
            }
            if (signal.samplesPerRecord() < framesPerRecord) {
                float[] first = new float[(int) Math.min(FIRST_VALUES, ownCount)];
                for (int i = 0; i < first.length; i++) {
                    first[i] = (float) frames.ownValue(signal, i);
                }
                slowChannels.add(new SlowChannel(c, header.rateHz(signal.samplesPerRecord()), first));
            }
        }
        return new StoredRecording(
                header.variant,
                layout,
                sampleCount,
                markers,
                gaps,
                slowChannels,
                warnings,
                new BlockedFrames(layout.count(), sampleCount, frames),
                file);
    }

    /** Takes out the marker that says where the last record was filled up, and returns the true number of samples. */
    private static long removePadding(List<Marker> markers, long storedCount, int framesPerRecord) {
        for (int i = 0; i < markers.size(); i++) {
            Marker marker = markers.get(i);
            if (marker.description().equals(MarkerText.PADDING)
                    && marker.sample() + marker.durationSamples() == storedCount
                    && marker.durationSamples() < framesPerRecord) {
                return markers.remove(i).sample();
            }
        }
        return storedCount;
    }

    private static List<Marker> triggers(
            EdfFrames frames, EdfSignal signal, long ownCount, int framesPerRecord, long sampleCount)
            throws IOException {
        Triggers triggers = new Triggers();
        double framesPerValue = framesPerRecord / (double) signal.samplesPerRecord();
        for (long i = 0; i < ownCount; i++) {
            triggers.accept(Math.round(i * framesPerValue), Math.round(frames.ownValue(signal, i)) & Triggers.LINES);
        }
        return triggers.finish(sampleCount);
    }
}
