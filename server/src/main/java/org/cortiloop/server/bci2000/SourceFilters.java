package org.cortiloop.server.bci2000;

import java.util.List;
import java.util.function.Consumer;
import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.drivers.bci2000.Parameters;
import org.cortiloop.server.protocol.Protocol;
import org.cortiloop.server.settings.SettingsWriter;

/**
 * BCI2000's source filters act before the signal is stored. So a live run needs the like of them, and a replay of a .dat
 * file must not apply them again.
 */
final class SourceFilters {
    /** The frequencies stand in the order of the parameter's values from 1. */
    private record Filter(String parameter, String key, List<Double> choicesHz) {
        /** NaN where it is off. */
        double hzIn(Parameters header) {
            int choice = ChannelList.numberIn(header.get(parameter).value(0));
            return choice >= 1 && choice <= choicesHz.size() ? choicesHz.get(choice - 1) : Double.NaN;
        }
    }

    private static final Filter LOW_PASS = new Filter("LowPassFilter", "lowPassHz", List.of(9.0, 30.0, 40.0, 70.0));
    private static final List<Filter> ALL = List.of(
            new Filter("HighPassFilter", "highPassHz", List.of(0.1, 1.0)),
            LOW_PASS,
            new Filter("NotchFilter", "notchHz", List.of(50.0, 60.0)));

    private SourceFilters() {}

    static Entries addTo(Entries signal, SetUp setUp) {
        Replayed replayed = setUp.replayed();
        Parameters header = replayed == null ? null : replayed.header();
        for (Filter filter : ALL) {
            String stored = header == null ? "" : header.get(filter.parameter()).value(0);
            // Whatever it meant to that amplifier, it has been done.
            if (!stored.isEmpty() && stored.equals(setUp.text(filter.parameter(), ""))) {
                continue;
            }
            int choice =
                    setUp.whole(filter.parameter(), 0, 0, filter.choicesHz().size());
            if (ChannelList.numberIn(stored) > 0) {
                setUp.note("The recording has passed a " + filter.parameter() + " of " + stored
                        + ", which cannot be undone.");
            }
            if (choice > 0) {
                signal.put(filter.key(), filter.choicesHz().get(choice - 1));
                setUp.note(filter.parameter() + " became signal." + filter.key()
                        + ". That filter has the same frequency but is not the same, so check the calibration.");
            }
        }
        boolean lowPass = signal.map().containsKey(LOW_PASS.key());
        return signal.put(
                "filterOrder", lowPass ? Integer.valueOf(2) : signal.map().containsKey("highPassHz") ? 1 : null);
    }

    /** The protocol without the filters that the recording has passed already. */
    static Protocol withoutStored(Protocol protocol, Parameters header, Consumer<String> notes) {
        if (!(SettingsWriter.entriesOf(protocol.settings()).get("signal") instanceof SignalSettings signal)) {
            return protocol;
        }
        Protocol suited = protocol;
        for (Filter filter : ALL) {
            Object asked = SettingsWriter.entriesOf(signal).get(filter.key());
            Double stored = filter.hzIn(header);
            if (stored.equals(asked) || List.of(stored).equals(asked)) {
                suited = suited.withValue("signal." + filter.key(), null);
                notes.accept("The recording has passed BCI2000's " + filter.parameter() + ", so signal." + filter.key()
                        + " is not applied again.");
            }
        }
        return suited;
    }
}
