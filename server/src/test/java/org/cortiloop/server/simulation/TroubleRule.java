package org.cortiloop.server.simulation;

import org.cortiloop.drivers.simulated.TroubleSettings.Kind;
import org.cortiloop.feedback.udp.Decision;

/** The {@link Oracle}'s rule for a seizure or a bad lead. It knows which frames were troubled, and measures no signal. */
final class TroubleRule {
    private static final double HEALTH_S = 6, DEADLINE_S = 5;
    private static final int MOST_PULSES = 2;

    /** An alarm may outlast its cause by this much signal. */
    private static final double ALARM_TAIL_S = 10;

    /** How many troubles were followed to their deadline. */
    long judged;

    private final Delivered delivered;
    private final double rateHz;
    private Kind kind = Kind.NONE;
    private long from = Long.MAX_VALUE;
    private long to;
    private long onset = -1;
    private int pulses;
    private boolean stopped;

    TroubleRule(Delivered delivered, double rateHz) {
        this.delivered = delivered;
        this.rateHz = rateHz;
    }

    /** Whether the last seconds were whole and healthy. */
    boolean hasSeenHealth() {
        long end = delivered.frames();
        long start = end - frames(HEALTH_S);
        return start >= 0 && !delivered.hasGapWithin(start, end) && !Delivered.anyAmong(delivered.odd, start, end);
    }

    /** After it has been added to what was delivered. */
    void onDelivered(Block block) {
        if (block.trouble() != Kind.NONE) {
            kind = block.trouble();
            to = delivered.frames();
            from = Math.min(from, to - block.frameCount());
            onset = kind == Kind.AFTER_DISCHARGES ? onset : from;
        }
    }

    /** Whether an alarm has had a cause of late. */
    boolean mayRing(long sample) {
        long since = sample - frames(ALARM_TAIL_S);
        return (sample > from && since < to) || Delivered.anyAmong(delivered.odd, since, sample);
    }

    /**
     * Returns how the step breaks the rule, or null. A trouble is judged only if its first seconds came whole.
     *
     * @param onTime whether the step's samples were the device's newest, so that its pulse reached the patient there
     */
    String judge(Decision step, boolean pulsed, boolean armed, boolean onTime) {
        if (step.sample <= from || step.sample > to) {
            return null;
        }
        if (onset < 0) {
            onset = pulsed && onTime ? step.sample : -1;
            return null;
        }
        long deadline = onset + frames(DEADLINE_S);
        if (delivered.hasGapWithin(from - 1, Math.min(step.sample, deadline))) {
            return null;
        }
        boolean isStopped = !step.valid && !armed;
        // After-discharges die away, and then the operator may arm again.
        boolean over = kind == Kind.AFTER_DISCHARGES && stopped;
        stopped |= isStopped;
        pulses += pulsed && !over ? 1 : 0;
        if (pulses > MOST_PULSES) {
            return pulses + " pulses were given into " + kind + ".";
        }
        if (step.sample < deadline) {
            return null;
        }
        judged = 1;
        return isStopped || over
                ? null
                : "The step at " + step.sample + " was valid or armed in spite of " + kind + ".";
    }

    private long frames(double seconds) {
        return (long) (seconds * rateHz);
    }
}
