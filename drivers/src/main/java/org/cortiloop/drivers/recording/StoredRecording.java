package org.cortiloop.drivers.recording;

import java.io.Closeable;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.cortiloop.drivers.parsing.FrameReader;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Gap;
import org.cortiloop.dsp.signal.Marker;

/** What a reader has found in a file, with the means to fetch its samples. It puts the markers in order. */
public record StoredRecording(
        String description,
        ChannelLayout layout,
        long sampleCount,
        List<Marker> markers,
        List<Gap> gaps,
        List<SlowChannel> slowChannels,
        List<String> warnings,
        FrameReader reader,
        Closeable files)
        implements Recording {
    public StoredRecording {
        markers = markers.stream()
                .sorted(Comparator.comparingLong(Marker::sample))
                .toList();
        gaps = List.copyOf(gaps);
        slowChannels = List.copyOf(slowChannels);
        warnings = List.copyOf(warnings);
    }

    @Override
    public void read(long firstFrame, int frameCount, float[] frames) throws IOException {
        Objects.checkFromIndexSize(firstFrame, frameCount, sampleCount);
        Objects.checkFromIndexSize(0, (long) frameCount * layout.count(), frames.length);
        reader.read(firstFrame, frameCount, frames);
    }

    @Override
    public void close() throws IOException {
        files.close();
    }
}
