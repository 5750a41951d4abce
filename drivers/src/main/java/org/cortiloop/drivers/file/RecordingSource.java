package org.cortiloop.drivers.file;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.cortiloop.drivers.amplifier.FrameSink;
import org.cortiloop.drivers.amplifier.SignalSource;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.dsp.signal.Gap;
import org.cortiloop.dsp.signal.Marker;

/** A recording from start to end, with its markers and gaps in their places. Closing it closes the recording. */
public final class RecordingSource implements SignalSource {
    private final Recording recording;
    private final StreamInfo stream;
    private final List<Marker> markers;
    private final List<Gap> gaps;
    private float[] frames = new float[0];
    private long position;
    private int nextMarker;
    private int nextGap;

    public RecordingSource(Recording recording, Path file) {
        this.recording = recording;
        // The file's name stays out of the session: it may be the patient's.
        stream = new StreamInfo(
                        recording.layout(),
                        Files.isDirectory(file) ? "a recorded folder" : "a recorded file",
                        recording.simulated())
                .asPlayedBack();
        markers = recording.markers();
        gaps = recording.gaps();
    }

    @Override
    public StreamInfo stream() {
        return stream;
    }

    @Override
    public int deliver(int frameCount, FrameSink sink) throws IOException {
        long start = position;
        long end = Math.min(position + frameCount, recording.sampleCount());
        while (position < end) {
            for (; nextGap < gaps.size() && gaps.get(nextGap).sample() <= position; nextGap++) {
                sink.onGap(gaps.get(nextGap).lostSamples());
            }
            long pieceEnd =
                    nextGap < gaps.size() ? Math.min(end, gaps.get(nextGap).sample()) : end;
            for (; nextMarker < markers.size() && markers.get(nextMarker).sample() < pieceEnd; nextMarker++) {
                Marker marker = markers.get(nextMarker);
                sink.onMarker(marker.at(marker.sample() - position));
            }
            int count = (int) (pieceEnd - position);
            if (frames.length < count * stream.layout().count()) {
                frames = new float[count * stream.layout().count()];
            }
            recording.read(position, count, frames);
            position = pieceEnd;
            sink.onFrames(frames, count, System.nanoTime());
        }
        return (int) (end - start);
    }

    @Override
    public void close() throws IOException {
        recording.close();
    }
}
