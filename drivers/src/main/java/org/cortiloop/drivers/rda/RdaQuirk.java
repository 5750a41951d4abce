package org.cortiloop.drivers.rda;

import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;

/** Oddities of real recorders and networks that the emulator can show. */
enum RdaQuirk {
    /** Opens as PyCorder does: test message, Info and state before Start. */
    PYCORDER,
    /** Begins with an impedance check. */
    IMPEDANCES,
    /** Never starts monitoring, and sends only keep-alives. */
    MONITORING_OFF,
    /** Sends 16-bit samples, as on port 51234. */
    INT16,
    /** Gives the channels different resolutions. */
    RESOLUTIONS,
    /** Holds blocks back and sends three at once. */
    BURSTS,
    /** Cuts messages into pieces of random size. */
    SPLIT,
    /** Mixes keep-alives, unknown types and empty blocks into the data. */
    UNKNOWN,
    /** Sends markers with duration 0, and now and then one with no description. */
    ODD_MARKERS,
    /** Drops a block now and then. */
    SKIP,
    /** Sends a block twice now and then. */
    REPEAT,
    /** Sends Stop and Start now and then. */
    RESTART,
    /** Restarts with a channel renamed. */
    OTHER_CHANNELS,
    /** Falls silent, with the connection open. */
    STALL;

    static Set<RdaQuirk> parse(Set<String> names) {
        Map<String, RdaQuirk> known = new LinkedHashMap<>();
        Arrays.stream(values())
                .forEach(
                        quirk -> known.put(quirk.name().toLowerCase(Locale.ROOT).replace('_', '-'), quirk));
        Set<RdaQuirk> quirks = new HashSet<>();
        for (String name : names) {
            RdaQuirk quirk = known.get(name.toLowerCase(Locale.ROOT));
            if (quirk == null) {
                throw new InputException(
                        "The RDA emulator has no quirk '" + name + "'; it has " + Words.list(known.keySet()) + ".");
            }
            quirks.add(quirk);
        }
        return quirks;
    }
}
