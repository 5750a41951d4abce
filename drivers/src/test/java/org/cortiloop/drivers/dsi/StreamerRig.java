package org.cortiloop.drivers.dsi;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import org.cortiloop.drivers.amplifier.AmplifierDriver;
import org.cortiloop.drivers.testing.DeviceRig;
import org.cortiloop.drivers.testing.Keys;
import org.cortiloop.drivers.testing.LoopbackPort;
import org.cortiloop.dsp.signal.ChannelLayout;

/** DSI-Streamer with a DSI-7, from the byte examples of its description. */
public final class StreamerRig implements DeviceRig<DsiStreamerDriver.Settings> {
    static final byte[] OPENING = hex("""
            40 41 42 43 44 05 00 26 00 00 00 00 00 00 00 01 00 00 00 00 00 00 00 1A
            44 53 49 2D 53 74 72 65 61 6D 65 72 20 56 65 72 73 69 6F 6E 3A 20 31 2E 30 38
            40 41 42 43 44 05 00 24 00 00 00 01 00 00 00 09 00 00 00 01 00 00 00 18
            4C 45 2C 46 34 2C 43 34 2C 50 34 2C 50 33 2C 43 33 2C 46 33 2C 54 52 47
            40 41 42 43 44 05 00 12 00 00 00 02 00 00 00 0A 00 00 00 01 00 00 00 06 36 30 2C 33 30 30
            40 41 42 43 44 05 00 08 00 00 00 03 00 00 00 02 00 00 00 01""");
    static final byte[] SAMPLE = hex("""
            40 41 42 43 44 01 00 2B 00 00 00 04 3F C0 00 00 00 55 55 55 55 55 55
            3F C0 00 00 C0 40 00 00 40 C0 00 00 41 40 00 00 BF C0 00 00 00 00 00 00 41 F0 00 00 40 A0 00 00""");
    static final byte[] STOP = hex("40 41 42 43 44 05 00 08 00 00 00 05 00 00 00 03 00 00 00 01");

    final LoopbackPort port;
    long sample;

    public StreamerRig() throws IOException {
        this(OPENING);
    }

    StreamerRig(byte[] opening) throws IOException {
        port = new LoopbackPort(client -> {
            client.getOutputStream().write(opening);
            return true;
        });
    }

    private static byte[] hex(String text) {
        return HexFormat.of().parseHex(text.replaceAll("\\s", ""));
    }

    DsiStreamerDriver.Settings with(String keys) {
        return Keys.of(DsiStreamerDriver.Settings.class, "stallMs: 60000, port: " + port.port(), keys);
    }

    @Override
    public AmplifierDriver<DsiStreamerDriver.Settings> driver() {
        return new DsiStreamerDriver();
    }

    @Override
    public DsiStreamerDriver.Settings settings(double stallMs) {
        return with("stallMs: " + stallMs);
    }

    @Override
    public ChannelLayout layout() {
        return HeadsetRig.DSI_7;
    }

    @Override
    public float quantise(double microvolts) {
        return HeadsetRig.steps(microvolts);
    }

    @Override
    public boolean isStreaming() {
        return port.hasClient();
    }

    @Override
    public boolean isHeld() {
        return port.hasClient();
    }

    @Override
    public void send(float[] frames, int[] triggers) {
        ByteBuffer packets = ByteBuffer.allocate(triggers.length * SAMPLE.length);
        for (int t = 0; t < triggers.length; t++, sample++) {
            packets.put(SAMPLE, 0, 12)
                    .putFloat((float) ((double) sample / 300))
                    .put((byte) sample)
                    .put(SAMPLE, 17, 6);
            for (int c = 0; c < 7; c++) {
                packets.putFloat(frames[7 * t + c]);
            }
            packets.putFloat(triggers[t]);
        }
        port.send(packets.array());
    }

    @Override
    public float[] sendKnownBytes() {
        port.send(SAMPLE);
        return new float[] {1.5f, -3, 6, 12, -1.5f, 0, 30};
    }

    /** More than the counter can tell. */
    @Override
    public long lose() {
        sample += 300;
        return 300;
    }

    @Override
    public void unplug() throws IOException {
        port.plug(false);
    }

    @Override
    public void plugIn() throws IOException {
        port.plug(true);
    }

    @Override
    public void close() throws IOException {
        port.close();
    }
}
