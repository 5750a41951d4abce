package org.cortiloop.drivers.parsing;

import java.util.List;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Gap;
import org.cortiloop.dsp.signal.Marker;

/** How much a file may ask of memory. Each limit lies well above real use. */
public final class FileLimits {
    /** For a header, and for one line of text. */
    public static final int HEADER_BYTES = 8 << 20;

    /** For the least that a format lets us read at a time, such as an EDF record. */
    public static final int RECORD_BYTES = 64 << 20;

    public static final int MARKERS = 1_000_000;
    public static final int GAPS = 1_000_000;

    private FileLimits() {}

    public static void requireHeaderSize(long bytes) {
        if (bytes > HEADER_BYTES) {
            throw new InputException("The header takes " + bytes + " bytes, and the limit is " + (HEADER_BYTES >> 20)
                    + " MiB; the file is probably damaged.");
        }
    }

    public static int requireChannelCount(long count) {
        if (count < 1 || count > ChannelLayout.MAX_CHANNELS) {
            throw new InputException("The file announces " + count + " channels, and only 1 to "
                    + ChannelLayout.MAX_CHANNELS + " can be read; it is probably damaged.");
        }
        return (int) count;
    }

    public static void add(List<Marker> markers, Marker marker) {
        requireRoom(markers.size(), MARKERS, "markers");
        // A long recording repeats few texts many times.
        markers.add(new Marker(
                marker.sample(),
                marker.durationSamples(),
                marker.type().intern(),
                marker.description().intern()));
    }

    public static void add(List<Gap> gaps, Gap gap) {
        requireRoom(gaps.size(), GAPS, "gaps");
        gaps.add(gap);
    }

    public static void requireRoom(int used, int limit, String what) {
        if (used >= limit) {
            throw new InputException(
                    "There are more than " + limit + " " + what + ", which is the limit; split the recording.");
        }
    }
}
