package org.cortiloop.dsp.watch;

import static org.cortiloop.dsp.watch.Ticks.atLeast;
import static org.cortiloop.dsp.watch.Ticks.push;

/**
 * Finds after-discharges that are too small or too short to be a surge. A rise after a pulse first withholds the next; if it
 * then outlasts the pulse by a second, it is no evoked response. All levels are ratios to the channel's reference.
 */
final class DischargeCheck {
    /** Theta must rise too, since beta alone rebounds after every movement. */
    private static final float RHYTHM = 1.6f, THETA = 1.8f;

    private static final double OUTLASTS_S = 1, CONCERNS_S = 2.5;

    private int raised;
    private double sincePulseS;

    void take(float rhythm, float theta, double nowSincePulseS) {
        sincePulseS = nowSincePulseS;
        raised = push(raised, sincePulseS < CONCERNS_S && rhythm > RHYTHM && theta > THETA);
    }

    boolean hasFirstSign() {
        return atLeast(3, 3, raised);
    }

    boolean rings() {
        return sincePulseS >= OUTLASTS_S && atLeast(5, 6, raised);
    }

    void forget() {
        raised = 0;
    }
}
