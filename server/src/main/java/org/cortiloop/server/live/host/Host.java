package org.cortiloop.server.live.host;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.cortiloop.drivers.stimulator.Stimulator;
import org.cortiloop.feedback.udp.Reply;
import org.cortiloop.feedback.udp.UdpTarget;
import org.cortiloop.server.engine.protocol.StimulatorChoice;

/** The clock, threads, sockets and stimulator of a live session. The defaults are the real ones. */
public interface Host {
    Host REAL = new Host() {};

    /** As a pause between rounds: no round follows until {@link Chore#wake}. */
    long UNTIL_WOKEN = Long.MAX_VALUE;

    /** Work that is done in rounds, beside all else. */
    interface Chore {
        /** Cuts the present or the next pause short. */
        void wake();

        /** Wakes it, and waits for its last round. */
        void join();
    }

    /** Monotonic, and the clock by which drivers stamp their blocks. */
    default long nowNs() {
        return System.nanoTime();
    }

    /** Holds the calling thread. */
    default void pause(long ns) {
        LockSupport.parkNanos(ns);
    }

    /**
     * Starts doing rounds until one returns false.
     *
     * @param pauseNs between two rounds; 0 keeps a core busy
     */
    default Chore repeat(String name, long pauseNs, BooleanSupplier round) {
        return new ChoreThread(name, pauseNs, round);
    }

    /** A power of two. */
    default int ringSlots() {
        return 1 << 14;
    }

    default Receivers openReceivers(List<UdpTarget> targets, Consumer<Reply> replies) throws IOException {
        return new UdpReceivers(targets, replies);
    }

    default Stimulator openStimulator(StimulatorChoice<?> choice, int output, Stimulator.Listener listener)
            throws IOException {
        return choice.open(output, listener);
    }
}
