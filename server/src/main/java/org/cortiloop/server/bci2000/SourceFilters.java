package org.cortiloop.server.bci2000;

import java.util.List;
import java.util.function.Consumer;
import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.drivers.bci2000.Parameters;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.settings.SettingsWriter;

/**
 * BCI2000's source filters act before the signal is stored. So a live run needs them, and a replay of a .dat file must not
 * apply them again.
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

    private static final String UNFILTERED = "UnfilteredChannels";
    private static final Filter HIGH_PASS = new Filter("HighPassFilter", "highPassHz", List.of(0.1, 1.0));
    private static final Filter LOW_PASS = new Filter("LowPassFilter", "lowPassHz", List.of(9.0, 30.0, 40.0, 70.0));
    private static final Filter NOTCH = new Filter("NotchFilter", "notchHz", List.of(50.0, 60.0));

    private SourceFilters() {}

    /** The {@code signal} section, with the filters that are still to be applied. It refuses those that ours are not. */
    static DraftSection signalOf(SetUp setUp, SpatialImport spatial) {
        double highPassHz = outstandingHz(setUp, HIGH_PASS);
        double lowPassHz = outstandingHz(setUp, LOW_PASS);
        double notchHz = outstandingHz(setUp, NOTCH);
        if (notchHz > 0) {
            throw refusal(setUp, NOTCH, notchHz, "is a Chebyshev band-stop, and ours is another filter");
        }
        if (highPassHz > 0 && lowPassHz > 0) {
            throw refusal(
                    setUp, LOW_PASS, lowPassHz, "has another order than HighPassFilter, and here both have the same");
        }
        DraftSection signal = spatial.signal();
        if (highPassHz == 0 && lowPassHz == 0) {
            return signal;
        }
        Filter filter = highPassHz > 0 ? HIGH_PASS : LOW_PASS;
        if (!setUp.get(UNFILTERED).values().isEmpty() && spatial.mayNeedAnyOf(UNFILTERED)) {
            throw setUp.refusal(
                    UNFILTERED,
                    "keeps " + filter.parameter()
                            + " from a channel that the Classifier depends on, and here all are filtered; take it out, and calibrate again.");
        }
        int order = filter.equals(HIGH_PASS) ? 1 : 2;
        setUp.note(filter.parameter() + " became signal." + filter.key() + ", of order " + order
                + " as in BCI2000's manual. The recording holds the signal from before it.");
        return signal.put(filter.key(), Math.max(highPassHz, lowPassHz)).put("filterOrder", order);
    }

    /** The protocol without the filters that the recording has passed already. */
    static Protocol withoutStored(Protocol protocol, Parameters header, Consumer<String> notes) {
        if (!(SettingsWriter.entriesOf(protocol.settings()).get("signal") instanceof SignalSettings signal)) {
            return protocol;
        }
        Protocol suited = protocol;
        for (Filter filter : List.of(HIGH_PASS, LOW_PASS, NOTCH)) {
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

    /** 0 where it is off, or where the recording has passed it already. */
    private static double outstandingHz(SetUp setUp, Filter filter) {
        String stored = setUp.recorded(filter.parameter()).value(0);
        // Whatever it meant to that amplifier, it has been done.
        if (!stored.isEmpty() && stored.equals(setUp.text(filter.parameter(), ""))) {
            return 0;
        }
        if (ChannelList.numberIn(stored) > 0) {
            setUp.note(
                    "The recording has passed a " + filter.parameter() + " of " + stored + ", which cannot be undone.");
        }
        int choice = setUp.whole(filter.parameter(), 0, 0, filter.choicesHz().size());
        return choice == 0 ? 0 : filter.choicesHz().get(choice - 1);
    }

    private static InputException refusal(SetUp setUp, Filter filter, double hz, String difference) {
        return setUp.refusal(
                filter.parameter(),
                difference + "; set it to 0 or use 'import-prm --ignore " + filter.parameter() + "', add '"
                        + filter.key() + ": " + Words.number(hz)
                        + "' to the protocol's signal section, and calibrate again.");
    }
}
