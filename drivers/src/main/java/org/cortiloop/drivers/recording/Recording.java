package org.cortiloop.drivers.recording;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Gap;
import org.cortiloop.dsp.signal.Marker;

/** An open file of samples, read piece by piece whatever its size. One thread at a time may use it. */
public interface Recording extends Closeable {
    ChannelLayout layout();

    /** The number of frames that the file holds; gaps add nothing. */
    long sampleCount();

    /** In order of their sample. Some may lie past the last frame, as in a file that was cut short. */
    List<Marker> markers();

    /** In order of their sample. */
    List<Gap> gaps();

    /**
     * Reads frames: all channels of one sample, then all of the next. Voltages come in microvolts. Any order of calls
     * works; reading forwards is the fastest.
     *
     * @param frameCount must not reach beyond {@link #sampleCount()}
     */
    void read(long firstFrame, int frameCount, float[] frames) throws IOException;

    /** Sentences for the user about what is odd in the file, but did not keep it from opening. */
    default List<String> warnings() {
        return List.of();
    }

    /** The format as users know it, such as {@code EDF+D}, and which part of the file this is; may be empty. */
    default String description() {
        return "";
    }

    /** The channels that {@link #read} brings up to the recording's rate. */
    default List<SlowChannel> slowChannels() {
        return List.of();
    }

    /** Whether the file says that it holds a simulated patient. */
    default boolean simulated() {
        return markers().stream().anyMatch(SimulationLabel::is);
    }
}
