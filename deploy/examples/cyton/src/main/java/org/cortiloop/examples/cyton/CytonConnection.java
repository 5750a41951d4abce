package org.cortiloop.examples.cyton;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.cortiloop.drivers.amplifier.Feed;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.drivers.serial.SerialConnection;
import org.cortiloop.dsp.signal.Channel;
import org.cortiloop.dsp.signal.ChannelLayout;

/**
 * Resets the board, starts it and decodes its packets.
 *
 * <pre>
 * | A0 | sample number u8 | 8 values, signed 24 bits, big-endian | 6 auxiliary bytes | C0 to CF |
 * </pre>
 */
final class CytonConnection extends SerialConnection {
    static final int CHANNELS = 8;
    /** In digital mode each has one auxiliary byte, in this order. */
    static final List<Integer> PINS = List.of(11, 12, 13, 17, 18);

    private static final int PACKET_BYTES = 33, VALUES_AT = 2, AUXILIARY_AT = 26;
    private static final double RAIL_UV = 4.5e6 / 24;
    private static final double UV_PER_COUNT = RAIL_UV / ((1 << 23) - 1);

    private final CytonDriver.Settings settings;
    private final int[] pinBytes;
    private final float[] frame = new float[CHANNELS];
    private int lastNumber = -1;
    private boolean bytesSkipped;

    CytonConnection(CytonDriver.Settings settings) {
        super(settings.port(), 115_200);
        this.settings = settings;
        pinBytes = settings.triggerPins().stream().mapToInt(PINS::indexOf).toArray();
    }

    @Override
    protected StreamInfo start(Feed feed) throws IOException {
        stop();
        feed.pause(100);
        if (ask("v", "OpenBCI").toLowerCase(Locale.ROOT).contains("daisy")) {
            ask("c", "daisy removed");
        }
        if (pinBytes.length > 0) {
            ask("/3", "");
        }
        send((byte) 'b');
        List<Channel> channels = settings.channelNames().stream()
                .map(name -> new Channel(name, Channel.MICROVOLTS, (float) RAIL_UV))
                .toList();
        return new StreamInfo(
                new ChannelLayout(channels, 250),
                "the OpenBCI Cyton on " + settings.port(),
                false,
                settings.delayMs(),
                Map.of());
    }

    @Override
    protected void decode(ByteBuffer bytes, long arrivalNs, Feed feed) {
        while (bytes.remaining() >= PACKET_BYTES) {
            int at = bytes.position();
            boolean framed = bytes.get(at) == (byte) 0xA0 && (bytes.get(at + PACKET_BYTES - 1) & 0xF0) == 0xC0;
            bytes.position(at + (framed ? PACKET_BYTES : 1));
            if (framed) {
                deliver(bytes, at, arrivalNs, feed);
            }
            bytesSkipped = !framed;
        }
    }

    @Override
    protected void stop() throws IOException {
        send((byte) 's');
    }

    private void deliver(ByteBuffer bytes, int at, long arrivalNs, Feed feed) {
        int number = Byte.toUnsignedInt(bytes.get(at + 1));
        int lost = (number - lastNumber - 1) & 0xFF;
        if (lastNumber >= 0 && (lost > 0 || bytesSkipped)) {
            feed.onGap(lost);
        }
        lastNumber = number;
        for (int c = 0; c < CHANNELS; c++) {
            frame[c] = (float) ((bytes.getInt(at + VALUES_AT + 3 * c) >> 8) * UV_PER_COUNT);
        }
        int level = 0;
        for (int pin = 0; pin < pinBytes.length; pin++) {
            level |= (bytes.get(at + AUXILIARY_AT + pinBytes[pin]) & 1) << pin;
        }
        feed.onFrame(frame, level, arrivalNs);
    }

    private String ask(String command, String expected) throws IOException {
        send(command.getBytes(StandardCharsets.US_ASCII));
        return receiveUntil("$$$", 3000)
                .filter(reply -> reply.contains(expected))
                .orElseThrow(() -> new IOException("No Cyton answers '" + command + "' on " + settings.port()
                        + "; switch the board on, and check its dongle. Trigger pins need firmware 3."));
    }
}
