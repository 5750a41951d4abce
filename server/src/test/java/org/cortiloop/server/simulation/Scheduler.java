package org.cortiloop.server.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.PriorityQueue;
import java.util.SplittableRandom;

/**
 * Simulated time, and the server's threads as lanes that take turns on one real thread.
 *
 * <p>A lane that has to wait calls {@link #pause}, in which the others run. It goes on only when those have returned, so a
 * wait may last longer than was asked for, as on any machine.
 */
final class Scheduler {
    static final long MS = 1_000_000, S = 1000 * MS;

    private static final long LONGEST_JITTER_NS = 200_000;

    private record Turn(long dueNs, long order, Lane lane, Runnable work) implements Comparable<Turn> {
        @Override
        public int compareTo(Turn other) {
            return dueNs == other.dueNs ? Long.compare(order, other.order) : Long.compare(dueNs, other.dueNs);
        }
    }

    private final SplittableRandom random;
    private final PriorityQueue<Turn> turns = new PriorityQueue<>();
    private long nowNs;
    private long order;
    private long frozenUntilNs;

    Scheduler(SplittableRandom random) {
        this.random = random;
    }

    /** One of the server's threads. */
    final class Lane {
        private final List<Turn> missed = new ArrayList<>();
        private boolean busy;

        /** Each turn comes a little late, which shuffles those that are due together. */
        void after(long delayNs, Runnable work) {
            turns.add(new Turn(nowNs + delayNs + random.nextLong(LONGEST_JITTER_NS), order++, this, work));
        }

        private void take(Turn turn) {
            if (busy) {
                missed.add(turn);
            } else if (nowNs < frozenUntilNs) {
                after(frozenUntilNs - nowNs, turn.work());
            } else {
                busy = true;
                turn.work().run();
                busy = false;
                turns.addAll(missed);
                missed.clear();
            }
        }
    }

    /** True time, from 0. */
    long nowNs() {
        return nowNs;
    }

    Lane newLane() {
        return new Lane();
    }

    /** Something in the world outside the server, which is on time whatever the server does, and never waits. */
    void outside(long delayNs, Runnable happening) {
        turns.add(new Turn(nowNs + Math.max(0, delayNs), order++, null, happening));
    }

    /** Stops all lanes, so that to the server its clock seems to step. */
    void freeze(long ns) {
        frozenUntilNs = Math.max(frozenUntilNs, nowNs + ns);
    }

    void pause(long ns) {
        long untilNs = nowNs + ns;
        while (!turns.isEmpty() && turns.peek().dueNs() <= Math.max(Math.max(untilNs, frozenUntilNs), nowNs)) {
            Turn turn = turns.remove();
            nowNs = Math.max(nowNs, turn.dueNs());
            if (turn.lane() == null) {
                turn.work().run();
            } else {
                turn.lane().take(turn);
            }
        }
        nowNs = Math.max(nowNs, Math.max(untilNs, frozenUntilNs));
    }
}
