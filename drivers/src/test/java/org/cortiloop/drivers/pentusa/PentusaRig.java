package org.cortiloop.drivers.pentusa;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.cortiloop.drivers.amplifier.AmplifierDriver;
import org.cortiloop.drivers.testing.Keys;
import org.cortiloop.drivers.testing.StandInRig;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.testing.Await;

/** A circuit like BCI2000's behind the COM stand-in, with longer rings and a trigger code in its last channel. */
public final class PentusaRig extends StandInRig<PentusaSettings> {
    static final double RATE_HZ = 12_207.03125;

    /** The preset's gain of 50000 on volts. */
    private static final double UV_PER_UNIT = 20;
    /** A 16-bit preamplifier over about 5 mV either way. */
    private static final double STEP_UNITS = 1.0 / 128;

    private final int channels;
    private final double ringS;

    public PentusaRig(int channels, double ringS) throws IOException {
        super("rpcox", "RPcoX.ocx");
        this.channels = channels;
        this.ringS = ringS;
        Path bus = device.file().resolveSibling("zBUSx.ocx");
        if (!Files.exists(bus)) {
            Files.createSymbolicLink(bus, device.file());
            Files.createFile(bus.resolveSibling("chAcquire64.rco"));
        }
        device.note("words", 16.0 * (int) (ringS * RATE_HZ));
    }

    PentusaSettings with(String keys) {
        return Keys.of(
                PentusaSettings.class,
                "library: '" + device.file().getParent() + "', circuit: '"
                        + device.file().resolveSibling("chAcquire64.rco") + "', stallMs: 60000, channels: " + channels,
                keys);
    }

    @Override
    public AmplifierDriver<PentusaSettings> driver() {
        return new PentusaDriver();
    }

    @Override
    public PentusaSettings settings(double stallMs) {
        return with("triggerChannel: " + channels + ", stallMs: " + stallMs);
    }

    @Override
    public ChannelLayout layout() {
        return ChannelLayout.ofVoltages(
                IntStream.range(1, channels).mapToObj(number -> "Ch" + number).toList(), RATE_HZ);
    }

    @Override
    public float quantise(double microvolts) {
        return (float) ((double) Math.round(microvolts / UV_PER_UNIT / STEP_UNITS) * STEP_UNITS * UV_PER_UNIT);
    }

    @Override
    public void send(float[] frames, int[] triggers) {
        float[] units = new float[frames.length];
        for (int i = 0; i < units.length; i++) {
            units[i] = (float) (frames[i] / UV_PER_UNIT);
        }
        device.push(units, triggers);
    }

    @Override
    public float[] sendKnownBytes() {
        sendHex("00 00 A0 40 00 00 00 BF", channels - 1);
        return new float[] {100, -10};
    }

    /** One call takes as long as the rings last. */
    @Override
    public long lose() {
        device.note("pauseS", ringS);
        Await.until("the pause to end", () -> device.fact("pauseS") == 0);
        double polls = device.fact("polls");
        Await.until("the driver to go on", () -> device.fact("polls") > polls + 12);
        return 0;
    }
}
