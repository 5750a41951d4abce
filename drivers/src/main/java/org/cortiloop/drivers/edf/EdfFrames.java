package org.cortiloop.drivers.edf;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.cortiloop.drivers.parsing.BinaryFile;
import org.cortiloop.drivers.parsing.FrameReader;
import org.cortiloop.dsp.signal.Gap;

/**
 * Turns records into frames. A slower signal is brought up to the rate of the fastest along straight lines between its
 * samples, never across a gap; trigger codes are held instead.
 */
final class EdfFrames implements FrameReader {
    private static final int WHOLE_RECORD_BYTES = 1 << 20;

    private final BinaryFile file;
    private final EdfHeader header;
    private final List<EdfSignal> signals;
    private final int framesPerRecord;
    private final Set<Long> gapSamples;

    EdfFrames(BinaryFile file, EdfHeader header, List<EdfSignal> signals, int framesPerRecord, List<Gap> gaps) {
        this.file = file;
        this.header = header;
        this.signals = signals;
        this.framesPerRecord = framesPerRecord;
        gapSamples = gaps.stream().map(Gap::sample).collect(Collectors.toSet());
    }

    @Override
    public void read(long firstFrame, int frameCount, float[] frames) throws IOException {
        int done = 0;
        while (done < frameCount) {
            long record = (firstFrame + done) / framesPerRecord;
            int from = (int) ((firstFrame + done) % framesPerRecord);
            int count = Math.min(frameCount - done, framesPerRecord - from);
            if (header.recordBytes <= WHOLE_RECORD_BYTES) {
                // One read fills the buffer for all signals.
                file.at(header.position(record, header.signals.get(0)), header.recordBytes);
            }
            for (int c = 0; c < signals.size(); c++) {
                EdfSignal signal = signals.get(c);
                int out = done * signals.size() + c;
                if (signal.samplesPerRecord() == framesPerRecord) {
                    copy(signal, record, from, count, frames, out);
                } else {
                    interpolate(signal, record, from, count, frames, out);
                }
            }
            done += count;
        }
    }

    private void copy(EdfSignal signal, long record, int from, int count, float[] frames, int out) throws IOException {
        int width = header.type.bytes();
        ByteBuffer bytes = file.at(header.position(record, signal) + (long) from * width, count * width);
        for (int i = 0; i < count; i++) {
            frames[out + i * signals.size()] =
                    (float) signal.value(header.type.get(bytes, bytes.position() + i * width));
        }
    }

    private void interpolate(EdfSignal signal, long record, int from, int count, float[] frames, int out)
            throws IOException {
        int own = signal.samplesPerRecord();
        int first = (int) ((long) from * own / framesPerRecord);
        int last = (int) ((from + count - 1L) * own / framesPerRecord);
        double[] values = new double[last - first + 2];
        for (int i = 0; i < values.length; i++) {
            boolean beyondEnd = first + i == own
                    && (record + 1 == header.recordCount || gapSamples.contains((record + 1) * framesPerRecord));
            values[i] = beyondEnd ? values[i - 1] : ownValue(signal, record * own + first + i);
        }
        for (int i = 0; i < count; i++) {
            long place = (long) (from + i) * own;
            int left = (int) (place / framesPerRecord) - first;
            double fraction =
                    signal.kind() == EdfSignal.Kind.TRIGGERS ? 0 : (place % framesPerRecord) / (double) framesPerRecord;
            frames[out + i * signals.size()] = (float) (values[left] + fraction * (values[left + 1] - values[left]));
        }
    }

    /** A sample as the file holds it, counted at the signal's own rate. */
    double ownValue(EdfSignal signal, long index) throws IOException {
        int width = header.type.bytes();
        int own = signal.samplesPerRecord();
        long start = header.position(index / own, signal);
        int within = (int) (index % own);
        // Asking for a run of samples lets the next calls be served from the buffer.
        int runStart = within - within % 1024;
        ByteBuffer bytes = file.at(start + (long) runStart * width, Math.min(1024, own - runStart) * width);
        return signal.value(header.type.get(bytes, bytes.position() + (within - runStart) * width));
    }
}
