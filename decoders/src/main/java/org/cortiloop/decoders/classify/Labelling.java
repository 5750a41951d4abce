package org.cortiloop.decoders.classify;

import java.util.List;
import org.cortiloop.dsp.input.InputException;

/**
 * Which stretches of a recording belong to which of two classes.
 *
 * @param classes the first is the one with positive scores
 * @param fromS how long after its cue a trial begins to count
 * @param trialS how long after its cue it ends; 0 leaves that to the recording
 */
public record Labelling(List<TrialClass> classes, double fromS, double trialS) {
    /**
     * One class.
     *
     * @param markers those that cue it; if a session has none of them, its phases of this name stand in
     */
    public record TrialClass(String name, List<String> markers) {}

    public Labelling {
        if (classes.size() != 2) {
            throw new InputException("A classifier tells two classes apart, not " + classes.size()
                    + "; give --class twice, such as --class move=T1,T2 --class rest=T0.");
        }
        if (!(fromS >= 0 && fromS <= 3600 && (trialS == 0 || (trialS > fromS && trialS <= 86_400)))) {
            throw new InputException("--from-s must lie between 0 and 3600, and --trial-s above it.");
        }
        classes = List.copyOf(classes);
    }

    /** The name of class 0 or 1. */
    public String name(int label) {
        return classes.get(label).name();
    }

    /** Whether the classes have these names, in this order. */
    public boolean tells(String first, String second) {
        return name(0).equalsIgnoreCase(first) && name(1).equalsIgnoreCase(second);
    }
}
