package org.cortiloop.drivers.recording;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Gap;
import org.cortiloop.dsp.signal.Marker;

/** A recording with the markers of a table added. */
record WithEvents(Recording recording, Path table, List<Marker> markers, List<Gap> gaps, List<String> warnings)
        implements Recording {
    @Override
    public ChannelLayout layout() {
        return recording.layout();
    }

    @Override
    public long sampleCount() {
        return recording.sampleCount();
    }

    @Override
    public void read(long firstFrame, int frameCount, float[] frames) throws IOException {
        recording.read(firstFrame, frameCount, frames);
    }

    @Override
    public String description() {
        return recording.description() + ", with markers from " + table.getFileName();
    }

    @Override
    public List<SlowChannel> slowChannels() {
        return recording.slowChannels();
    }

    @Override
    public boolean simulated() {
        return recording.simulated() || Recording.super.simulated();
    }

    @Override
    public void close() throws IOException {
        recording.close();
    }
}
