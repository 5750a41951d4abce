package org.cortiloop.server.live;

import com.lmax.disruptor.BusySpinWaitStrategy;
import com.lmax.disruptor.EventPoller;
import com.lmax.disruptor.InsufficientCapacityException;
import com.lmax.disruptor.RingBuffer;

/** A lock-free ring that any thread may fill and one thread at a time empties. Nobody ever waits on it. */
final class Ring {
    static final long FULL = -1;

    private static final int RESERVED_SLOTS = 32;

    private final RingBuffer<Slot> slots;
    private final EventPoller<Slot> poller;

    Ring(int slotCount) {
        // The consumer polls, so the wait strategy is never asked; this one costs a producer nothing.
        slots = RingBuffer.createMultiProducer(Slot::new, slotCount, new BusySpinWaitStrategy());
        poller = slots.newPoller();
        slots.addGatingSequences(poller.getSequence());
    }

    /** Returns a sequence number that must then be published, or {@link #FULL}. */
    long claim() {
        return slots.hasAvailableCapacity(RESERVED_SLOTS + 1) ? claimReserved() : FULL;
    }

    /** As {@link #claim}, for the few events that must get through when the ring is full to all else. */
    long claimReserved() {
        try {
            return slots.tryNext();
        } catch (InsufficientCapacityException e) {
            return FULL;
        }
    }

    Slot get(long sequence) {
        return slots.get(sequence);
    }

    void publish(long sequence) {
        slots.publish(sequence);
    }

    /** Hands over all that is published, and returns whether there was anything. */
    boolean drain(EventPoller.Handler<Slot> handler) throws Exception {
        return poller.poll(handler) == EventPoller.PollState.PROCESSING;
    }

    long depth() {
        return slots.getBufferSize() - slots.remainingCapacity();
    }
}
