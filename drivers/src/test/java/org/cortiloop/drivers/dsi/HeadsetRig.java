package org.cortiloop.drivers.dsi;

import java.util.List;
import org.cortiloop.drivers.amplifier.AmplifierDriver;
import org.cortiloop.drivers.testing.Keys;
import org.cortiloop.drivers.testing.StandInRig;
import org.cortiloop.dsp.signal.ChannelLayout;

/** A DSI-7 behind the stand-in for libDSI. */
public final class HeadsetRig extends StandInRig<DsiSerialDriver.Settings> {
    static final ChannelLayout DSI_7 = ChannelLayout.ofVoltages(List.of("LE", "F4", "C4", "P4", "P3", "C3", "F3"), 300);

    public HeadsetRig() {
        super("libdsi", "libDSI-Linux-x86_64.so");
    }

    static float steps(double microvolts) {
        return (float) ((double) Math.round(microvolts / 0.3) * 0.3);
    }

    DsiSerialDriver.Settings with(String keys) {
        return Keys.of(
                DsiSerialDriver.Settings.class,
                "library: '" + device.file() + "', port: '" + device.file().resolveSibling("no-port")
                        + "', stallMs: 60000",
                keys);
    }

    @Override
    public AmplifierDriver<DsiSerialDriver.Settings> driver() {
        return new DsiSerialDriver();
    }

    @Override
    public DsiSerialDriver.Settings settings(double stallMs) {
        return with("stallMs: " + stallMs);
    }

    @Override
    public ChannelLayout layout() {
        return DSI_7;
    }

    @Override
    public float quantise(double microvolts) {
        return steps(microvolts);
    }

    @Override
    public float[] sendKnownBytes() {
        sendHex("00 00 C0 3F 00 00 40 C0 00 00 C0 40 00 00 40 41 00 00 C0 BF 00 00 00 00 00 00 F0 41", 7);
        return new float[] {1.5f, -3, 6, 12, -1.5f, 0, 30};
    }

    @Override
    public long lose() {
        device.note("skipped", 3);
        return 3;
    }
}
