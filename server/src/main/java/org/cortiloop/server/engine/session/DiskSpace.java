package org.cortiloop.server.engine.session;

import java.io.File;
import java.nio.file.Path;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.ChannelLayout;

/** Keeps a session from filling its disk, so that there is always room to end it in order. */
public final class DiskSpace {
    private static final long RESERVE_BYTES = 16L << 20;
    private static final int ROW_BYTES_PER_S = 4000;

    private DiskSpace() {}

    /** Throws {@link InputException} if there is no room for that much signal. */
    public static void requireRoom(Path folder, ChannelLayout layout, double seconds) {
        double neededBytes = RESERVE_BYTES + seconds * bytesPerS(layout);
        long freeBytes = freeBytes(folder);
        if (freeBytes < neededBytes) {
            throw new InputException("The disk of " + folder + " has " + (freeBytes >> 20) + " MB free, and "
                    + Math.round(seconds) + " s of this signal need " + (long) Math.ceil(neededBytes / (1 << 20))
                    + " MB; make room, or choose another disk with --out.");
        }
    }

    /** How much longer this signal can be recorded before the reserve is reached. */
    public static double secondsLeft(Path folder, ChannelLayout layout) {
        return (double) (freeBytes(folder) - RESERVE_BYTES) / bytesPerS(layout);
    }

    private static double bytesPerS(ChannelLayout layout) {
        return layout.rateHz() * layout.count() * Float.BYTES + ROW_BYTES_PER_S;
    }

    private static long freeBytes(Path folder) {
        File existing = SessionFiles.nearestExisting(folder).toFile();
        // Some network drives report no size at all.
        return existing.getTotalSpace() == 0 ? Long.MAX_VALUE : existing.getUsableSpace();
    }
}
