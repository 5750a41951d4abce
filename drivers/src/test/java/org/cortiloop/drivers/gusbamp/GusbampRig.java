package org.cortiloop.drivers.gusbamp;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cortiloop.drivers.amplifier.AmplifierDriver;
import org.cortiloop.drivers.testing.Keys;
import org.cortiloop.drivers.testing.StandInRig;
import org.cortiloop.dsp.signal.ChannelLayout;

/** Chained units behind the stand-in of either library. On Linux the counter is on, or no loss could show. */
public final class GusbampRig extends StandInRig<GusbampSettings> {
    /** 24 bits over half a volt; the sources give no input range, and the library delivers calibrated floats. */
    private static final double STEP_UV = 500_000.0 / (1 << 24);

    private final boolean windows;
    private final int units;

    public GusbampRig(boolean windows, int units) {
        super(windows ? "gusbamp_windows" : "gusbamp_linux", windows ? "gUSBamp.dll" : "libgusbampapi.so");
        this.windows = windows;
        this.units = units;
        device.note("units", units);
    }

    GusbampSettings with(String keys) {
        String serials = IntStream.rangeClosed(1, units)
                .mapToObj(unit -> "'ub-2010.01.0" + unit + "'")
                .collect(Collectors.joining(","));
        return Keys.of(
                GusbampSettings.class,
                "library: '" + device.file() + "', scans: 8, stallMs: 60000, counter: " + !windows,
                units == 1 ? "" : "serials: [" + serials + "]",
                keys);
    }

    @Override
    public AmplifierDriver<GusbampSettings> driver() {
        return new GusbampDriver();
    }

    @Override
    public GusbampSettings settings(double stallMs) {
        return with("stallMs: " + stallMs);
    }

    @Override
    public ChannelLayout layout() {
        return ChannelLayout.ofVoltages(
                IntStream.rangeClosed(1, 16 * units)
                        .filter(input -> windows || input % 16 != 0)
                        .mapToObj(input -> "Ch" + input)
                        .toList(),
                1200);
    }

    @Override
    public float quantise(double microvolts) {
        return (float) ((double) Math.round(microvolts / STEP_UV) * STEP_UV);
    }

    @Override
    public float[] sendKnownBytes() {
        sendHex("00 00 C0 3F 00 00 40 C0 00 24 74 48", layout().count());
        return new float[] {1.5f, -3, 250_000};
    }

    @Override
    public long lose() {
        if (!windows) {
            IntStream.range(0, units).forEach(unit -> device.note("skipped" + unit, 37));
            return 37;
        }
        device.note("short0", 1);
        send(new float[BLOCK * layout().count()], new int[BLOCK]);
        return BLOCK;
    }
}
