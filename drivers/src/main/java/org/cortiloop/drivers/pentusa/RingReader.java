package org.cortiloop.drivers.pentusa;

import java.io.IOException;
import java.util.List;
import org.cortiloop.drivers.amplifier.Feed;

/**
 * Follows the circuit's rings, which advance together.
 *
 * <p>The device overwrites unread frames without a sign, and its index cannot show a full turn. So the host's clock
 * decides: frames count only if they were copied well within one turn of when they can first have been written.
 */
final class RingReader {
    private static final double SAFE_SHARE_OF_TURN = 0.9;
    /** Whole turns are counted between two readings of the index, whose times must together be known within half a turn. */
    private static final double PROMPT_SHARE_OF_TURN = 0.25;

    private static final int MOST_READINGS = 5;

    private final Rx5Processor processor;
    private final CircuitBuffer[] buffers;
    private final Shape shape;
    private final float[] frame;
    private int position;
    /** No unread frame was written before this. */
    private long oldestNs;

    /** When the frame at {@code position} was written, as closely as the readings of the index tell. */
    private long positionNs;

    private long overruns;

    /**
     * How the rings' words become frames.
     *
     * @param triggerChannel from 0, or -1
     * @param scalesUv for each buffer
     */
    record Shape(
            int channels, int channelsPerBuffer, int triggerChannel, double[] scalesUv, int ringFrames, double rateHz) {
        int mostFrames() {
            return Math.min(ringFrames, 8192);
        }

        double turnMs() {
            return 1000 * ringFrames / rateHz;
        }
    }

    RingReader(Rx5Processor processor, List<CircuitBuffer> buffers, Shape shape) throws IOException {
        this.processor = processor;
        this.buffers = buffers.toArray(CircuitBuffer[]::new);
        this.shape = shape;
        frame = new float[shape.channels()];
        moveToPresent();
    }

    /** Delivers what is new, and returns whether more is waiting. */
    boolean poll(Feed feed) throws IOException {
        long askedNs = System.nanoTime();
        int fresh = shape.ringFrames();
        for (CircuitBuffer buffer : buffers) {
            fresh = Math.min(fresh, Math.floorMod(buffer.writePosition() - position, shape.ringFrames()));
        }
        long answeredNs = System.nanoTime();
        int count = Math.min(fresh, shape.mostFrames());
        boolean fetched = true;
        for (int b = 0; b < buffers.length && count > 0 && fetched && isSafe(); b++) {
            fetched = buffers[b].fetch(position, count);
        }
        long arrivalNs = System.nanoTime();
        boolean safe = isSafe();
        // An index reads 0 when the link is down, which would look like progress.
        processor.requireRunning();
        if (!fetched) {
            throw processor.unread();
        }
        if (!safe) {
            skipToPresent(feed);
            return false;
        }
        for (int t = 0; t < count; t++) {
            deliver(t, arrivalNs, feed);
        }
        position = (position + count) % shape.ringFrames();
        long takenNs = (long) (count * 1e9 / shape.rateHz());
        oldestNs = count == fresh ? askedNs : Math.min(askedNs, oldestNs + takenNs);
        positionNs = Math.max(oldestNs, Math.min(answeredNs, positionNs + takenNs));
        return count < fresh;
    }

    private boolean isSafe() {
        return (double) (System.nanoTime() - oldestNs) / 1e6 < SAFE_SHARE_OF_TURN * shape.turnMs();
    }

    /** The index gives the loss but for whole turns, and the clock gives those. */
    private void skipToPresent(Feed feed) throws IOException {
        int before = position;
        long beforeNs = positionNs;
        moveToPresent();
        int partTurn = Math.floorMod(position - before, shape.ringFrames());
        double elapsedFrames = (double) (positionNs - beforeNs) / 1e9 * shape.rateHz();
        long turns = Math.max(0, Math.round((elapsedFrames - partTurn) / shape.ringFrames()));

        feed.onGap(partTurn + turns * shape.ringFrames());
        if (overruns++ == 0) {
            feed.onWarning(
                    "The Pentusa's buffers hold " + Math.round(shape.turnMs())
                            + " ms and were not read in time; close other programs, take fewer channels, or use a circuit with longer buffers.");
        }
    }

    /** Asks again if the answer was slow, since a stall leaves open when the index stood there. */
    private void moveToPresent() throws IOException {
        long tookNs;
        int readings = 0;
        do {
            oldestNs = System.nanoTime();
            position = buffers[0].writePosition();
            tookNs = System.nanoTime() - oldestNs;
        } while ((double) tookNs / 1e6 > PROMPT_SHARE_OF_TURN * shape.turnMs() && ++readings < MOST_READINGS);
        positionNs = oldestNs + tookNs / 2;
    }

    private void deliver(int t, long arrivalNs, Feed feed) {
        int level = 0;
        int filled = 0;
        for (int b = 0, channel = 0; b < buffers.length; b++) {
            for (int c = 0; c < shape.channelsPerBuffer() && channel < shape.channels(); c++, channel++) {
                if (channel == shape.triggerChannel()) {
                    level = Math.round(buffers[b].value(t, c));
                } else {
                    frame[filled++] = (float) (buffers[b].value(t, c) * shape.scalesUv()[b]);
                }
            }
        }
        feed.onFrame(frame, level, arrivalNs);
    }
}
