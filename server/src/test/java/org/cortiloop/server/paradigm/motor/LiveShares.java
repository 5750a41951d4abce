package org.cortiloop.server.paradigm.motor;

import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.replay.Playback;

/** What a session's steps came to, over the trials that had feedback. */
final class LiveShares implements Playback.Listener {
    private final double rateHz;
    private final long[] steps = new long[2];
    private final long[] withIntent = new long[2];
    private String phase = "";
    private int trial;
    private long phaseStart;
    int firstScoredTrial;

    LiveShares(double rateHz) {
        this.rateHz = rateHz;
    }

    @Override
    public void onDecision(Decision step, long computeNs) {
        if (!step.phase.equals(phase) || step.trial != trial) {
            phase = step.phase;
            trial = step.trial;
            phaseStart = step.sample;
        }
        firstScoredTrial = firstScoredTrial == 0 && step.scored ? step.trial : firstScoredTrial;
        if (step.scored
                && step.valid
                && !phase.equals(Decision.IDLE)
                && (double) (step.sample - phaseStart) >= rateHz) {
            int place = phase.equals(Decision.MOVE) ? 0 : 1;
            steps[place]++;
            withIntent[place] += step.intent ? 1 : 0;
        }
    }

    double ofSettledMovement() {
        return (double) withIntent[0] / (double) steps[0];
    }

    double ofSettledRest() {
        return (double) withIntent[1] / (double) steps[1];
    }
}
