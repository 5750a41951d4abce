package org.cortiloop.drivers.rda;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import org.cortiloop.drivers.amplifier.AmplifierDriver;
import org.cortiloop.drivers.testing.DeviceRig;
import org.cortiloop.drivers.testing.Keys;
import org.cortiloop.drivers.testing.LoopbackPort;
import org.cortiloop.dsp.signal.ChannelLayout;

/** BrainVision Recorder's 16-bit port, with four channels of 0.1 uV at 1 kHz. */
public final class RecorderRig implements DeviceRig<RdaDriver.Settings> {
    private static final byte[] GUID = HexFormat.of().parseHex("8E45584396C9864CAF4A98BBF6C91450");

    private final LoopbackPort port;
    private int block;
    private int level;
    private int lastFrameCount;

    public RecorderRig() throws IOException {
        ByteBuffer start = body().putInt(4)
                .putDouble(1000)
                .putDouble(0.1)
                .putDouble(0.1)
                .putDouble(0.1)
                .putDouble(0.1);
        byte[] opening = message(1, start.put("C3\0Cz\0C4\0Pz\0".getBytes(StandardCharsets.US_ASCII)));
        port = new LoopbackPort(client -> {
            client.getOutputStream().write(opening);
            return true;
        });
    }

    private static ByteBuffer body() {
        return ByteBuffer.allocate(1 << 14).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static byte[] message(int type, ByteBuffer body) {
        int length = 24 + body.position();
        return ByteBuffer.allocate(length)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(GUID)
                .putInt(length)
                .putInt(type)
                .put(body.flip())
                .array();
    }

    @Override
    public AmplifierDriver<RdaDriver.Settings> driver() {
        return new RdaDriver();
    }

    @Override
    public RdaDriver.Settings settings(double stallMs) {
        return Keys.of(RdaDriver.Settings.class, "port: " + port.port(), "stallMs: " + stallMs);
    }

    @Override
    public ChannelLayout layout() {
        return ChannelLayout.ofVoltages(List.of("C3", "Cz", "C4", "Pz"), 1000);
    }

    @Override
    public float quantise(double microvolts) {
        return (float) ((double) Math.round(microvolts / 0.1) * 0.1);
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
        ByteBuffer data = body().putInt(++block).putInt(triggers.length).putInt(0);
        for (float value : frames) {
            data.putShort((short) Math.round(value / 0.1));
        }
        for (int t = 0; t < triggers.length; level = triggers[t++]) {
            if (triggers[t] != level && triggers[t] != 0) {
                data.putInt(8, data.getInt(8) + 1)
                        .putInt(27)
                        .putInt(t)
                        .putInt(1)
                        .putInt(-1);
                data.put(("Stimulus\0" + triggers[t] + "\0").getBytes(StandardCharsets.US_ASCII));
            }
        }
        lastFrameCount = triggers.length;
        port.send(message(2, data));
    }

    @Override
    public float[] sendKnownBytes() {
        port.send(message(
                2, body().putInt(++block).putInt(1).putInt(0).put(HexFormat.of().parseHex("0F00E2FFFF7F0080"))));
        return new float[] {1.5f, -3, 3276.7f, -3276.8f};
    }

    @Override
    public long lose() {
        block++;
        return lastFrameCount;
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
