package org.cortiloop.server.training.intensity;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cortiloop.drivers.parsing.Numbers;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.StimulusEvents;
import org.cortiloop.server.engine.protocol.StimulationSettings;
import org.cortiloop.server.engine.session.Session;
import org.cortiloop.server.paradigm.kit.pulses.PulseLocator;

/** Reads intensities from markers: those with a current such as {@code 2.5 mA}, or else those like {@code S 25} or {@code 25}. */
final class PulseMarkers {
    static final String MILLIAMPS = "mA", MICROAMPS = "\u00B5A";
    private static final String NUMBER = "(\\d{1,9}(?:[.,]\\d{1,20})?)";
    private static final Pattern CURRENT =
            Pattern.compile("(?i)(?<![\\d.,])" + NUMBER + " ?([mu\u00B5\u03BC])A(?![a-z])");
    private static final Pattern CODE = Pattern.compile("(?i)(?:Stimulus/)?S?\\s*" + NUMBER);

    /**
     * One marked pulse.
     *
     * @param unit empty if the marker names none
     */
    record Pulse(long sample, double intensity, String unit) {
        /** A number without a unit is taken as it stands. */
        double in(String wantedUnit) {
            if (unit.equals(MILLIAMPS) && wantedUnit.equals(MICROAMPS)) {
                return BigDecimal.valueOf(intensity).movePointRight(3).doubleValue();
            }
            return unit.equals(MICROAMPS) && wantedUnit.equals(MILLIAMPS)
                    ? BigDecimal.valueOf(intensity).movePointLeft(3).doubleValue()
                    : intensity;
        }
    }

    private PulseMarkers() {}

    /** A session's events tell its pulses from other markers, and give their unit. */
    static List<Pulse> of(Recording recording, Consumer<String> warnings) {
        if (!(recording instanceof Session session) || session.events().stream().noneMatch(StimulusEvents::wasGiven)) {
            return of(recording.markers());
        }
        StimulationSettings stimulation = session.protocol().common().stimulation();
        String sync = stimulation == null ? null : stimulation.blanking().marker();
        PulseLocator locator = new PulseLocator(sync, session.layout().rateHz());
        List<Pulse> pulses = new ArrayList<>();
        for (Event event : session.events()) {
            long onset = locator.onEvent(event);
            if (onset != PulseLocator.NONE) {
                pulses.add(new Pulse(onset, locator.amplitudeMa(), MILLIAMPS));
            }
        }
        long lost = session.events().stream().filter(StimulusEvents::wasGiven).count() - pulses.size();
        if (lost > 0) {
            warnings.accept("Pulses that no sync marker '" + sync + "' follows are left out: " + lost + ".");
        }
        return pulses;
    }

    private static List<Pulse> of(List<Marker> markers) {
        List<Pulse> currents = new ArrayList<>();
        List<Pulse> codes = new ArrayList<>();
        for (Marker marker : markers) {
            Matcher current = CURRENT.matcher(marker.label());
            Matcher code = CODE.matcher(marker.label().strip());
            if (current.find()) {
                currents.add(new Pulse(
                        marker.sample(),
                        Numbers.orNaN(current.group(1)),
                        current.group(2).equalsIgnoreCase("m") ? MILLIAMPS : MICROAMPS));
            } else if (code.matches() && !marker.type().equalsIgnoreCase("Response")) {
                codes.add(new Pulse(marker.sample(), Numbers.orNaN(code.group(1)), ""));
            }
        }
        return currents.isEmpty() ? codes : currents;
    }
}
