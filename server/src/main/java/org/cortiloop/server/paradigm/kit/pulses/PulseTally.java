package org.cortiloop.server.paradigm.kit.pulses;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Tally;
import org.jspecify.annotations.Nullable;

/** Keeps the range of the amplitudes that were asked for, and the last. */
final class PulseTally implements Tally {
    private double lowestMa = Double.POSITIVE_INFINITY;
    private double highestMa;
    private double lastMa;

    @Override
    public void add(Decision decision, Consumer<Event> events) {
        if (decision.pulseMa > 0) {
            lastMa = decision.pulseMa;
            lowestMa = Math.min(lowestMa, lastMa);
            highestMa = Math.max(highestMa, lastMa);
        }
    }

    @Override
    public void finish(Consumer<Event> events) {}

    @Override
    public Map<String, @Nullable Object> results() {
        Map<String, @Nullable Object> results = new LinkedHashMap<>();
        results.put("askedMa", lastMa == 0 ? null : Map.of("lowest", lowestMa, "highest", highestMa, "last", lastMa));
        return results;
    }

    @Override
    public String describe() {
        return lastMa == 0
                ? "No pulse was asked for."
                : "Amplitudes ran from " + Words.number(lowestMa) + " to " + Words.number(highestMa)
                        + " mA, and the last was " + Words.number(lastMa) + " mA.";
    }
}
