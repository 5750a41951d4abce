package org.cortiloop.drivers.gusbamp;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Setting;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.jspecify.annotations.Nullable;

/**
 * The keys of the {@code gusbamp} driver.
 *
 * @param library the vendor's library, or its folder
 * @param serials the master, then its slaves; empty for the only unit that is attached
 * @param scans samples per block on Windows; null for the vendor's advice. The Linux library chooses for itself.
 * @param channelsPerUnit inputs 1 to this of every unit
 * @param bandPassHz the two corners, with 0 for none on that side; empty for no filter
 * @param trigger whether the master's digital inputs become markers
 * @param counter gives up input 16 of each unit for a sample counter, which shows every loss
 * @param shortCut whether a high level on the SC socket disconnects the electrodes
 */
public record GusbampSettings(
        @Setting(help = "Where g.tec's library is, if not in the usual places.") @Nullable
        Path library,

        @Setting(fallback = "[]", help = "Only for several units: the master's serial number, then its slaves'.")
        List<String> serials,

        @Setting(fallback = "1200", help = "One of the amplifier's sampling rates, such as 256, 512 or 1200.")
        int rateHz,

        @Setting(min = 1, max = 512, help = "Samples in a block, on Windows; fewer lower the latency.") @Nullable
        Integer scans,

        @Setting(fallback = "16", min = 1, max = INPUTS, help = "Inputs from 1 to this are recorded.")
        int channelsPerUnit,

        @Setting(fallback = "[]", help = "One for each channel, in the order of the sockets.")
        List<String> channelNames,

        @Setting(
                fallback = "[]",
                min = 0,
                label = "Band-pass",
                help = "The two corners of the amplifier's own filter, with 0 for none on that side.")
        List<Double> bandPassHz,

        @Setting(min = 1, help = "The amplifier's own mains filter: 50 or 60.") @Nullable
        Double notchHz,

        @Setting(fallback = "[a, b, c, d]") List<Group> commonGround,
        @Setting(fallback = "[a, b, c, d]") List<Group> commonReference,
        @Setting(fallback = "true") boolean trigger,
        @Setting(fallback = "false") boolean counter,
        @Setting(fallback = "false") boolean shortCut,

        @Setting(fallback = "false", help = "Measures them on connecting, on Windows only.")
        boolean impedances,

        @Setting(min = 0, max = 10_000, help = "By how much the device delays the signal.") @Nullable
        Double delayMs,

        @Setting(
                fallback = "1000",
                min = 100,
                max = 60_000,
                label = "Silence to report",
                help = "The operator is warned when no signal comes for this long.")
        double stallMs) {
    static final int INPUTS = 16;

    private static final int MAX_UNITS = 4;
    private static final List<Integer> RATES_HZ =
            List.of(32, 64, 128, 256, 512, 600, 1200, 2400, 4800, 9600, 19_200, 38_400);
    private static final List<Integer> ADVISED_SCANS = List.of(1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 512, 512);

    /** Four inputs that share a ground and a reference socket. */
    public enum Group {
        A,
        B,
        C,
        D;

        int index() {
            return name().charAt(0) - 'A';
        }
    }

    public GusbampSettings {
        // The library reports success for any rate.
        if (!RATES_HZ.contains(rateHz)) {
            throw InputException.forKey(
                    "amplifier.rateHz",
                    "A g.USBamp cannot sample at " + rateHz + " Hz; set amplifier.rateHz to one of "
                            + Words.list(RATES_HZ.stream().map(String::valueOf).toList()) + ".");
        }
        serials = serials.stream()
                .map(serial -> serial.strip().toUpperCase(Locale.ROOT))
                .toList();
        if (serials.size() > MAX_UNITS || Set.copyOf(serials).size() < serials.size()) {
            throw InputException.forKey(
                    "amplifier.serials",
                    "amplifier.serials must list up to " + MAX_UNITS + " different units, the master first.");
        }
        if (!bandPassHz.isEmpty() && bandPassHz.size() != 2) {
            throw InputException.forKey(
                    "amplifier.bandPassHz",
                    "amplifier.bandPassHz must be two corners, such as [0.5, 100], with 0 for none on that side.");
        }
        if (counter && channelsPerUnit != INPUTS) {
            throw InputException.forKey(
                    "amplifier.counter", "amplifier.counter uses input 16, so amplifier.channelsPerUnit must be 16.");
        }
        int channels = Math.max(1, serials.size()) * (channelsPerUnit - (counter ? 1 : 0));
        if (!channelNames.isEmpty() && channelNames.size() != channels) {
            throw InputException.forKey(
                    "amplifier.channelNames",
                    "amplifier.channelNames lists " + channelNames.size() + " names for " + channels
                            + " channels; give one for each.");
        }
    }

    int unitCount() {
        return Math.max(1, serials.size());
    }

    /** The inputs of one unit that carry signal. */
    int signalsPerUnit() {
        return channelsPerUnit - (counter ? 1 : 0);
    }

    int scansPerBlock() {
        return scans == null ? ADVISED_SCANS.get(RATES_HZ.indexOf(rateHz)) : scans;
    }

    /** The floats of one scan. Only the master's trigger is read. */
    int scanLength(boolean master) {
        return channelsPerUnit + (trigger && master ? 1 : 0);
    }

    /** Unnamed channels are numbered by their sockets, 16 to a unit. */
    ChannelLayout layout() {
        List<String> numbered = IntStream.range(0, unitCount() * INPUTS)
                .filter(input -> input % INPUTS < signalsPerUnit())
                .mapToObj(input -> "Ch" + (input + 1))
                .toList();
        return ChannelLayout.ofVoltages(channelNames.isEmpty() ? numbered : channelNames, rateHz);
    }
}
