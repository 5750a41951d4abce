package org.cortiloop.dsp.signal;

/**
 * One channel of a signal.
 *
 * @param unit {@link #MICROVOLTS} for every voltage; other quantities keep the unit of their source
 * @param railUv the magnitude that the converter puts out when it clips, or 0 where that is not known
 */
public record Channel(String name, String unit, float railUv) {
    public static final String MICROVOLTS = "\u00B5V";

    public static Channel voltage(String name) {
        return new Channel(name, MICROVOLTS, 0);
    }

    public boolean isVoltage() {
        return unit.equals(MICROVOLTS);
    }
}
