package org.cortiloop.examples.cyton;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.cortiloop.drivers.amplifier.AmplifierDriver;
import org.cortiloop.drivers.testing.DeviceRig;
import org.cortiloop.drivers.testing.Keys;
import org.cortiloop.drivers.testing.PseudoTerminal;
import org.cortiloop.dsp.signal.ChannelLayout;

/** A Cyton at the far end of a pseudo-terminal, with pins 12 and 17 as its trigger. */
final class CytonRig implements DeviceRig<CytonDriver.Settings> {
    private static final double UV_PER_COUNT = 4.5e6 / 24 / 8_388_607;

    @SuppressWarnings("JdkObsolete") // Two threads use it.
    final StringBuffer commands = new StringBuffer();

    volatile String greeting =
            "OpenBCI V3 8-16 channel\nADS1299 Device ID: 0x3E\nLIS3DH Device ID: 0x33\nFirmware: v3.1.1\n$$$";
    volatile PseudoTerminal terminal;

    private final Path port;
    private final Thread board = new Thread(this::obey, "rig");
    private volatile boolean held;
    private volatile boolean streaming;
    private int number;

    CytonRig(Path port) throws IOException {
        this.port = port;
        plugIn();
        board.start();
    }

    private void obey() {
        while (!board.isInterrupted()) {
            Optional<byte[]> heard = terminal.read();
            held = heard.isPresent();
            streaming = streaming && held;
            for (byte command : heard.orElse(new byte[0])) {
                commands.append((char) command);
                streaming = command == 'b' || (streaming && command != 's');
                String reply = Map.of('v', greeting, 'c', "daisy removed$$$", '3', "Board mode set to digital$$$")
                        .getOrDefault((char) command, "");
                terminal.write(reply.getBytes(StandardCharsets.US_ASCII));
            }
            LockSupport.parkNanos(2_000_000);
        }
    }

    @Override
    public AmplifierDriver<CytonDriver.Settings> driver() {
        return new CytonDriver();
    }

    @Override
    public CytonDriver.Settings settings(double stallMs) {
        return Keys.of(CytonDriver.Settings.class, "port: '" + port + "', triggerPins: [12, 17], stallMs: " + stallMs);
    }

    @Override
    public ChannelLayout layout() {
        return ChannelLayout.ofVoltages(
                IntStream.rangeClosed(1, 8).mapToObj(input -> "Ch" + input).toList(), 250);
    }

    @Override
    public float quantise(double microvolts) {
        return (float) ((double) Math.round(microvolts / UV_PER_COUNT) * UV_PER_COUNT);
    }

    @Override
    public boolean isStreaming() {
        return streaming;
    }

    @Override
    public boolean isHeld() {
        return held;
    }

    @Override
    public void send(float[] frames, int[] triggers) {
        ByteBuffer packets = ByteBuffer.allocate(33 * triggers.length);
        for (int t = 0; t < triggers.length; t++) {
            packets.put((byte) 0xA0).put((byte) number++);
            for (int c = 0; c < 8; c++) {
                long counts = Math.round(frames[8 * t + c] / UV_PER_COUNT);
                packets.put((byte) (counts >> 16)).putShort((short) counts);
            }
            packets.put(new byte[] {1, (byte) (triggers[t] & 1), 1, (byte) (triggers[t] >> 1), 0, 1, (byte) 0xC1});
        }
        if (streaming) {
            terminal.write(packets.array());
        }
    }

    /** OpenBCI's trigger tutorial shows the first two as counts and, on the same sample, in microvolts. */
    @Override
    public float[] sendKnownBytes() {
        terminal.write(
                HexFormat.of().parseHex("A0D9" + "FFFCD7" + "FFFBF9" + "7FFFFF" + "000001" + "00".repeat(18) + "C0"));
        return new float[] {-18.08f, -23.04f, 187_500, 0.02235f};
    }

    @Override
    public long lose() {
        number += 200;
        return 200;
    }

    @Override
    public void unplug() throws IOException {
        terminal.close();
    }

    @Override
    public void plugIn() throws IOException {
        terminal = new PseudoTerminal(port);
    }

    @Override
    public void close() throws IOException {
        board.interrupt();
        terminal.close();
    }
}
