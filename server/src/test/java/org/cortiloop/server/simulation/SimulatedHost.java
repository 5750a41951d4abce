package org.cortiloop.server.simulation;

import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.cortiloop.drivers.stimulator.Stimulator;
import org.cortiloop.feedback.udp.Reply;
import org.cortiloop.feedback.udp.UdpTarget;
import org.cortiloop.server.engine.protocol.StimulatorChoice;
import org.cortiloop.server.live.host.Host;
import org.cortiloop.server.live.host.Receivers;

/** A machine whose clock and threads are a {@link Scheduler}'s. */
class SimulatedHost implements Host {
    private final Scheduler scheduler;
    private final long clockOriginNs;
    private final int ringSlots;
    private final Receivers receivers;
    private final SimulatedStimulator stimulator;
    private Consumer<Reply> replies;
    private int liveChores;
    private int roundsUnderWay;

    SimulatedHost(
            Scheduler scheduler,
            long clockOriginNs,
            int ringSlots,
            Receivers receivers,
            SimulatedStimulator stimulator) {
        this.scheduler = scheduler;
        this.clockOriginNs = clockOriginNs;
        this.ringSlots = ringSlots;
        this.receivers = receivers;
        this.stimulator = stimulator;
    }

    /** The server's clock, read from outside it. */
    long clockNs() {
        return clockOriginNs + scheduler.nowNs();
    }

    void reply(Reply reply) {
        replies.accept(reply);
    }

    int liveChores() {
        return liveChores;
    }

    @Override
    public long nowNs() {
        return clockNs();
    }

    @Override
    public void pause(long ns) {
        scheduler.pause(ns);
    }

    @Override
    public Chore repeat(String name, long pauseNs, BooleanSupplier round) {
        return new Rounds(name, pauseNs, round);
    }

    @Override
    public int ringSlots() {
        return ringSlots;
    }

    @Override
    public Receivers openReceivers(List<UdpTarget> targets, Consumer<Reply> listener) {
        replies = listener;
        return receivers;
    }

    @Override
    public Stimulator openStimulator(StimulatorChoice<?> choice, int output, Stimulator.Listener listener) {
        return stimulator.open(listener);
    }

    private final class Rounds implements Chore {
        private final Scheduler.Lane lane = scheduler.newLane();
        private final String name;
        private final long pauseNs;
        private final BooleanSupplier round;
        private boolean over;
        private int joinedAtDepth = Integer.MAX_VALUE;

        Rounds(String name, long pauseNs, BooleanSupplier round) {
            this.name = name;
            this.pauseNs = pauseNs;
            this.round = round;
            liveChores++;
            lane.after(0, this::onTimer);
        }

        @Override
        public void wake() {
            lane.after(0, this::doRound);
        }

        @Override
        public void join() {
            joinedAtDepth = roundsUnderWay;
            wake();
            for (int waited = 0; !over; waited++) {
                Violation.unless(waited < 100_000, Invariant.ENDS_CLEANLY, () -> "The thread " + name + " never ends.");
                scheduler.pause(Scheduler.MS);
            }
        }

        private void onTimer() {
            doRound();
            if (!over && pauseNs != UNTIL_WOKEN) {
                lane.after(pauseNs, this::onTimer);
            }
        }

        private void doRound() {
            if (!over && roundsUnderWay > joinedAtDepth) {
                // A last round may join another chore, which could not go on while it waits beneath this one.
                lane.after(Scheduler.MS, this::doRound);
            } else if (!over) {
                roundsUnderWay++;
                over = !round.getAsBoolean();
                roundsUnderWay--;
                liveChores -= over ? 1 : 0;
            }
        }
    }
}
