package org.cortiloop.server.paradigm.kit;

import java.util.List;

/**
 * A run of trials that each go through the same phases.
 *
 * @param leadInS the pause before the first trial
 */
public record TrialSchedule(int trials, double leadInS, List<Phase> phases) {
    /** One part of each trial. */
    public record Phase(String name, double durationS) {}

    List<String> phaseNames() {
        return phases.stream().map(Phase::name).toList();
    }

    /** From the start of the lead-in to the start of a phase, where phases are counted through all trials. */
    double secondsTo(int phase) {
        double seconds = leadInS;
        for (int i = 0; i < phases.size(); i++) {
            int times = phase / phases.size() + (i < phase % phases.size() ? 1 : 0);
            seconds += times * phases.get(i).durationS();
        }
        return seconds;
    }
}
