package org.cortiloop.server.live;

import org.cortiloop.drivers.amplifier.AmplifierStatus;
import org.cortiloop.drivers.amplifier.AmplifierStatus.State;

/** Watches a session from outside the hot path: tells the operator of changes, and decides when to give up. */
final class Supervisor {
    /** A recorder that is starting at the same moment gets this long to open its port. */
    private static final double FIRST_CONNECTION_S = 2;

    private final SessionState state;
    private final RunOptions options;
    private final double giveUpS;
    private AmplifierStatus told;
    private long silentSinceNs;

    Supervisor(SessionState state, RunOptions options, double giveUpS, long nowNs) {
        this.state = state;
        this.options = options;
        this.giveUpS = giveUpS;
        told = state.amplifier();
        silentSinceNs = nowNs;
    }

    void check(long nowNs) {
        AmplifierStatus status = state.amplifier();
        SessionState.Progress progress = state.progress();
        if (status.state() == State.STREAMING) {
            silentSinceNs = nowNs;
        }
        if (!status.equals(told)) {
            onChange(status, progress != null);
        }
        double silentS = (double) (nowNs - silentSinceNs) / 1e9;
        if (status.state() == State.ENDED) {
            state.end(Ending.normal(status.message()));
        } else if (status.state() == State.FAILED
                || (progress == null && status.state() == State.UNREACHABLE && silentS > FIRST_CONNECTION_S)) {
            state.end(Ending.failure(status.message()));
        } else if (options.unattended() && silentS > giveUpS) {
            state.end(
                    state.stoppedInOrder()
                            ? Ending.normal("The amplifier stopped sending.")
                            : Ending.failure(status.message()));
        } else if (options.unattended()
                && options.durationS() == null
                && progress != null
                && progress.decision().trial > 0
                && progress.decision().run == 0) {
            state.end(Ending.normal("The run is finished."));
        }
    }

    private void onChange(AmplifierStatus status, boolean hasStreamed) {
        boolean trouble = status.state() == State.IDLE
                || status.state() == State.STALLED
                || (hasStreamed && status.state() == State.UNREACHABLE);
        if (trouble || (status.state() == State.STREAMING && told.state() != State.CONNECTING && hasStreamed)) {
            state.warn(status.message());
        }
        told = status;
    }
}
