package org.cortiloop.server.simulation;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.TreeMap;

/** The signal as it reached the driver, counted as the session should count it. */
final class Delivered {
    private static final double FLAT_S = 0.1;

    /**
     * A block in its place.
     *
     * @param before the block before, or null
     * @param armings how often the operator had armed when it was read
     */
    record Placed(Block block, Block before, long start, long readNs, int armings) {
        long end() {
            return start + block.frameCount();
        }

        long missingBefore() {
            return before == null ? 0 : block.first() - before.first() - before.frameCount();
        }

        boolean restarts() {
            return before != null && block.stream() != before.stream();
        }

        /** Whether no counter tells how much is missing before it. */
        boolean isUncounted() {
            return restarts() || (before != null && block.numbering() != before.numbering());
        }

        boolean followsGap() {
            return isUncounted() || missingBefore() > 0;
        }
    }

    final List<Placed> blocks = new ArrayList<>();
    final TreeMap<Long, Placed> gaps = new TreeMap<>();

    /** Frames in which the first channel is not finite, twice at the rail or long flat; and in which any is odd at all. */
    final BitSet bad = new BitSet(), odd = new BitSet();

    private final BitSet blanked = new BitSet();
    private final BitSet onlyFlat = new BitSet();
    private final double rateHz;
    private final float[] lastFrame = new float[Recipe.CHANNELS.size()];
    private final int[] repeats = new int[lastFrame.length];

    Delivered(double rateHz) {
        this.rateHz = rateHz;
    }

    long frames() {
        return blocks.isEmpty() ? 0 : blocks.get(blocks.size() - 1).end();
    }

    void add(Block block, long readNs, int armings) {
        Placed placed = new Placed(
                block, blocks.isEmpty() ? null : blocks.get(blocks.size() - 1).block(), frames(), readNs, armings);
        blocks.add(placed);
        if (placed.followsGap()) {
            gaps.put(placed.start(), placed);
        }
        for (int i = 0; i < block.values().length; i++) {
            int channel = i % lastFrame.length;
            int frame = (int) placed.start() + i / lastFrame.length;
            float value = block.values()[i];
            repeats[channel] = value == lastFrame[channel] ? repeats[channel] + 1 : 0;
            lastFrame[channel] = value;
            boolean unusable = !Float.isFinite(value) || (Math.abs(value) == Brain.RAIL_UV && repeats[channel] > 0);
            if (unusable || repeats[channel] > 3) {
                odd.set(frame);
            }
            if (channel == 0 && !blanked.get(frame) && (unusable || repeats[channel] > FLAT_S * rateHz)) {
                bad.set(frame);
                onlyFlat.set(frame, !unusable);
            }
        }
    }

    void blank(long from, long to) {
        blanked.set((int) from, (int) to);
        bad.andNot(blanked);
    }

    /** A paradigm that began among these frames counts flat ones anew. */
    void forgetFlat(long from, long to) {
        for (int frame = (int) from; frame <= to + FLAT_S * rateHz + 1; frame++) {
            if (onlyFlat.get(frame)) {
                bad.clear(frame);
            }
        }
    }

    static boolean anyAmong(BitSet frames, long from, long to) {
        int next = frames.nextSetBit((int) Math.max(0, from));
        return next >= 0 && next < to;
    }

    /** Whether the frames from {@code from} up to {@code to} do not all follow each other. */
    boolean hasGapWithin(long from, long to) {
        Long gap = gaps.lowerKey(to);
        return gap != null && gap > from;
    }
}
