package org.cortiloop.drivers.pentusa;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Setting;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.jspecify.annotations.Nullable;

/**
 * The keys of the {@code pentusa} driver. An RX5 has no fixed format: its circuit decides. A preset fills in the keys
 * that are left out.
 *
 * @param circuit the compiled circuit, an .rco or .rcx file; the emulator needs none
 * @param library RPcoX.ocx or its folder; null for the control that is registered with Windows
 * @param bus null for the one that TDT's installer recorded
 * @param dataTags the float buffers, in the order of their channels
 * @param indexTags each buffer's write position
 * @param sizeTag holds the words in use of each buffer, where that is fewer than it has
 * @param decimation the circuit stores every so-manieth tick of its clock
 * @param decimationTag is given the decimation
 * @param clockHz loads the circuit at this rate in place of its own
 * @param scaleUv microvolts per unit of the buffers
 * @param parameters tags to set before the circuit runs
 * @param triggerChannel the channel, from 1, in which the circuit stores a trigger code
 * @param emulatorPort calls {@code cortiloop emulate pentusa} on this port of loopback, in place of TDT's controls
 */
public record PentusaSettings(
        @Setting(help = "The .rco or .rcx file to load.") @Nullable
        Path circuit,

        @Setting(fallback = "bci2000", help = "Whose names the circuit's tags follow.")
        Preset preset,

        @Setting(fallback = "64", min = 1, max = 1024, help = "How many are recorded.")
        int channels,

        @Setting(fallback = "[]", help = "One for each channel.")
        List<String> channelNames,

        @Nullable Path library,
        @Nullable Bus bus,
        @Setting(fallback = "1", min = 1, max = 64) int deviceNumber,
        @Setting(fallback = "[]") List<String> dataTags,
        @Setting(fallback = "[]") List<String> indexTags,
        @Setting(min = 1, max = 1024) @Nullable Integer channelsPerBuffer,
        @Nullable String sizeTag,
        @Setting(min = 1, max = 100_000) @Nullable Integer decimation,
        @Nullable String decimationTag,
        @Nullable Double clockHz,
        @Nullable Double scaleUv,
        @Setting(fallback = "{}") Map<String, Double> parameters,
        @Setting(fallback = "zbus-a") Start start,
        @Setting(min = 1, max = 1024) @Nullable Integer triggerChannel,
        @Setting(fallback = "2", min = 0.1, max = 100) double pollMs,

        @Setting(min = 0, max = 10_000, help = "By how much the device delays the signal.") @Nullable
        Double delayMs,

        @Setting(
                fallback = "1000",
                min = 100,
                max = 60_000,
                label = "Silence to report",
                help = "The operator is warned when no signal comes for this long.")
        double stallMs,

        @Setting(min = 1, max = 65_535) @Nullable Integer emulatorPort) {
    private static final List<Double> CLOCKS_HZ = List.of(6103.515625, 12_207.03125, 24_414.0625, 48_828.125);

    /** The circuits whose tags are known. */
    public enum Preset {
        /** chAcquire64.rco and chAcquire16.rco. */
        BCI2000,
        /** A buffer {@code x} has the index {@code x_i}, and perhaps {@code x_n}, {@code x_sf} and {@code x_d}. */
        TDTPY,
        NONE
    }

    /** The link to the computer: Gigabit or Optibit, or USB. */
    public enum Bus {
        GB,
        USB
    }

    /** What sets a running circuit going. */
    public enum Start {
        ZBUS_A,
        ZBUS_B,
        SOFT_1,
        NONE
    }

    public PentusaSettings {
        if (circuit == null && emulatorPort == null) {
            throw InputException.forKey(
                    "amplifier.circuit", "The key amplifier.circuit is missing; set it to the .rco or .rcx file.");
        }
        if (clockHz != null && clockCode(clockHz) < 0) {
            throw InputException.forKey(
                    "amplifier.clockHz",
                    "amplifier.clockHz must be one of "
                            + Words.list(CLOCKS_HZ.stream().map(Words::number).toList()) + ".");
        }
        if (triggerChannel != null && (triggerChannel > channels || channels == 1)) {
            throw InputException.forKey(
                    "amplifier.triggerChannel",
                    "amplifier.triggerChannel must be one of the " + channels + " channels, and not the only one.");
        }
        int signals = channels - (triggerChannel == null ? 0 : 1);
        if (!channelNames.isEmpty() && channelNames.size() != signals) {
            throw InputException.forKey(
                    "amplifier.channelNames",
                    "amplifier.channelNames lists " + channelNames.size() + " names for " + signals
                            + " channels of signal; give one for each.");
        }
        if (scaleUv != null && scaleUv == 0) {
            throw InputException.forKey("amplifier.scaleUv", "amplifier.scaleUv must not be 0.");
        }
    }

    static PentusaSettings ofEmulator(int port, List<String> channelNames, @Nullable Integer decimation) {
        return new PentusaSettings(
                null,
                Preset.BCI2000,
                channelNames.size(),
                channelNames,
                null,
                null,
                1,
                List.of(),
                List.of(),
                null,
                null,
                decimation,
                null,
                null,
                null,
                Map.of(),
                Start.ZBUS_A,
                null,
                2,
                null,
                1000,
                port);
    }

    /** The emulator has its circuit built in, and takes any name for it. */
    Path circuitFile() {
        return circuit == null ? Path.of("emulated") : circuit;
    }

    /** What LoadCOFsf takes in place of a rate, or -1. */
    static int clockCode(double clockHz) {
        return IntStream.range(0, CLOCKS_HZ.size())
                .filter(code -> Math.abs(CLOCKS_HZ.get(code) - clockHz) < 1)
                .findFirst()
                .orElse(-1);
    }

    ChannelLayout layout(double rateHz) {
        List<String> numbered = IntStream.rangeClosed(1, channels)
                .filter(number -> triggerChannel == null || number != triggerChannel)
                .mapToObj(number -> "Ch" + number)
                .toList();
        return ChannelLayout.ofVoltages(channelNames.isEmpty() ? numbered : channelNames, rateHz);
    }
}
