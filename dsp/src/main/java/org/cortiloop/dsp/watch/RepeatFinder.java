package org.cortiloop.dsp.watch;

import java.util.stream.IntStream;

/**
 * Finds frames that have come before, in the same order, whatever the length of the block. It remembers a hash of the last
 * 16 changes and of how long each took, so held, oversampled and coarsely quantised signal does not count.
 */
final class RepeatFinder {
    private static final double LONGEST_BLOCK_S = 3;
    /** An amplifier repeats all its channels together, so a few of them tell. */
    private static final int MOST_CHANNELS = 16;

    private static final int BITS_PER_CHANGE = Long.SIZE / 16;
    private static final int MOST_SLOT_BITS = 18;
    private static final int FEWEST_REPEATS = 4;
    /** 2^64 divided by the golden ratio, which spreads a value over the high bits. */
    private static final long SPREAD = 0x9E3779B97F4A7C15L;

    private final int[] channels;
    private final long longestBlock;
    private final long heldFrames;
    private final int slotShift;
    private final long[] contexts;
    private final long[] seenAt;
    private long frameCount;
    private long lastChange;
    private long lastHash;
    private long context;
    private int changes;
    private int repeats;
    private boolean stoodStill;

    RepeatFinder(int[] watched, double rateHz) {
        int count = Math.min(watched.length, MOST_CHANNELS);
        channels = IntStream.range(0, count)
                .map(i -> watched[i * watched.length / count])
                .toArray();
        longestBlock = (long) Math.ceil(LONGEST_BLOCK_S * rateHz);
        heldFrames = (long) Math.ceil(LeadJudge.HELD_S * rateHz);
        int slotBits = Math.min(MOST_SLOT_BITS, Long.SIZE - Long.numberOfLeadingZeros(2 * longestBlock));
        slotShift = Long.SIZE - slotBits;
        contexts = new long[1 << slotBits];
        seenAt = new long[1 << slotBits];
    }

    void append(float[] frames, int offset) {
        long hash = 0;
        for (int channel : channels) {
            hash = (hash + Float.floatToIntBits(frames[offset + channel])) * SPREAD;
        }
        frameCount++;
        if (hash == lastHash) {
            stoodStill |= frameCount - lastChange >= heldFrames;
            return;
        }
        long change = (hash + frameCount - lastChange) * SPREAD;
        context = (context << BITS_PER_CHANGE) + (change ^ (change >>> Integer.SIZE));
        lastHash = hash;
        lastChange = frameCount;
        int slot = (int) ((context * SPREAD) >>> slotShift);
        changes++;
        repeats += contexts[slot] == context && frameCount - seenAt[slot] <= longestBlock ? 1 : 0;
        contexts[slot] = context;
        seenAt[slot] = frameCount;
    }

    /** Whether an eighth or more of this tick's changes were repeats. */
    boolean repeated() {
        return repeats >= Math.max(FEWEST_REPEATS, changes / 8);
    }

    /** Whether whole frames were held in this tick. */
    boolean stoodStill() {
        return stoodStill;
    }

    void beginTick() {
        changes = 0;
        repeats = 0;
        stoodStill = false;
    }
}
