package org.cortiloop.dsp.signal;

import java.util.regex.Pattern;

/**
 * One channel of a signal.
 *
 * @param unit {@link #MICROVOLTS} for every voltage; other quantities keep the unit of their source
 * @param railUv the magnitude that the converter puts out when it clips, or 0 where that is not known
 */
public record Channel(String name, String unit, float railUv) {
    public static final String MICROVOLTS = "\u00B5V";

    private static final Pattern NOT_BRAIN = Pattern.compile("(?i)EOG|EMG|ECG|EKG");

    public static Channel voltage(String name) {
        return new Channel(name, MICROVOLTS, 0);
    }

    public boolean isVoltage() {
        return unit.equals(MICROVOLTS);
    }

    /** A voltage whose name does not say that it is of the eyes, a muscle or the heart. */
    public boolean mayBeBrain() {
        return isVoltage() && !NOT_BRAIN.matcher(name).find();
    }
}
