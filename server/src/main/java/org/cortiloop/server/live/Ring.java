package org.cortiloop.server.live;

import com.lmax.disruptor.BusySpinWaitStrategy;
import com.lmax.disruptor.EventPoller;
import com.lmax.disruptor.InsufficientCapacityException;
import com.lmax.disruptor.RingBuffer;

/** A lock-free ring that any thread may fill and one thread at a time empties. Nobody ever waits on it. */
final class Ring {
    static final long FULL = -1;

    private static final int SLOTS = 1 << 14;

    /** The consumer polls, so the wait strategy is never asked; this one costs a producer nothing. */
    private final RingBuffer<Slot> slots = RingBuffer.createMultiProducer(Slot::new, SLOTS, new BusySpinWaitStrategy());

    private final EventPoller<Slot> poller = slots.newPoller();

    Ring() {
        slots.addGatingSequences(poller.getSequence());
    }

    /** Returns a sequence number that must then be published, or {@link #FULL}. */
    long claim() {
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
        return SLOTS - slots.remainingCapacity();
    }
}
