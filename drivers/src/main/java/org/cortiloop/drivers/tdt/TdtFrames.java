package org.cortiloop.drivers.tdt;

import java.io.IOException;
import java.util.List;
import org.cortiloop.drivers.parsing.FrameReader;

/** The tracks of a block as frames, at the times of the leading track's samples. */
record TdtFrames(List<Track> tracks, Track leader, double[] gains) implements FrameReader {
    @Override
    public void read(long firstFrame, int frameCount, float[] frames) throws IOException {
        for (int done = 0; done < frameCount; ) {
            long first = firstFrame + done;
            int count = (int) Math.min(frameCount - done, leader.stretchEnd(first) - first);
            for (int c = 0; c < gains.length; c++) {
                Track track = tracks.get(c);
                double[] values = track.equals(leader)
                        ? track.samples(first, count)
                        : track.resample(leader.secondsAt(first), leader.rateHz, count);
                for (int i = 0; i < count; i++) {
                    frames[(done + i) * gains.length + c] = (float) (values[i] * gains[c]);
                }
            }
            done += count;
        }
    }
}
