package org.cortiloop.drivers.dsi;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.cortiloop.drivers.amplifier.EmulatorOptions;
import org.cortiloop.drivers.amplifier.FrameSink;
import org.cortiloop.drivers.amplifier.Pacer;
import org.cortiloop.drivers.amplifier.SignalSource;
import org.cortiloop.drivers.net.EmulatorServer;
import org.cortiloop.drivers.recording.SimulationLabel;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Marker;

/** Sends one signal to one client of the emulator. A marker becomes a trigger pulse of one sample. */
final class StreamerPlayback implements FrameSink {
    static final int QUIRK_PERIOD_BLOCKS = 100;

    private static final int FULL_SLOTS = 24;
    private static final int FULL_PAYLOAD_BYTES = 111;
    private static final int ALL_GOOD = 0x5555_5555;
    private static final long IDLE_PACKET_MS = 200;
    private static final Pattern NUMBERED = Pattern.compile("[SR]? *0*([1-9]\\d{0,2})");

    private final SignalSource source;
    private final OutputStream client;
    private final Set<StreamerQuirk> quirks;
    private final ChannelLayout layout;
    private final List<String> slots;
    private final ByteBuf heldBack = Unpooled.buffer();
    private final Random random = new Random(1);
    private final Map<String, Integer> codes = new HashMap<>();
    private final Map<Long, Integer> pulses = new HashMap<>();
    private int packet;
    private long sample;
    private long blocks;

    StreamerPlayback(SignalSource source, OutputStream client, Set<StreamerQuirk> quirks) {
        this.source = source;
        this.client = client;
        this.quirks = quirks;
        layout = source.stream().layout();
        slots = new ArrayList<>(layout.names().stream()
                .map(name -> ChannelLayout.plain(name).replace(',', ' '))
                .toList());
        if (quirks.contains(StreamerQuirk.ZERO_PZ) && slots.contains("LE") && !slots.contains("Pz")) {
            slots.add("Pz");
        }
        while (quirks.contains(StreamerQuirk.UNUSED_SLOTS) && slots.size() < FULL_SLOTS) {
            slots.add(DsiMontage.UNUSED);
        }
    }

    /** Ends only by throwing, when the client leaves or the thread is interrupted. */
    void play(EmulatorOptions options) throws IOException, InterruptedException {
        boolean simulated = source.stream().simulated();
        if (simulated || !quirks.contains(StreamerQuirk.BCIPY)) {
            event(
                    StreamerWire.GREETING,
                    "DSI-Streamer Version: 1.08, emulated"
                            + (simulated ? "; " + SimulationLabel.MARKER.description() : ""));
        }
        if (!quirks.contains(StreamerQuirk.WAITING)) {
            start();
            Pacer pacer = new Pacer(source, options.blockMs(), options.speed());
            boolean stalled = false;
            while (!stalled && pacer.deliverNext(this)) {
                stalled = quirks.contains(StreamerQuirk.STALL) && blocks >= QUIRK_PERIOD_BLOCKS;
            }
            if (!stalled) {
                event(StreamerWire.DATA_STOP, "");
            }
        }
        while (true) {
            flush();
            Thread.sleep(IDLE_PACKET_MS);
            // Only writing shows that the client has left.
            header(StreamerWire.NULL_PACKET, FULL_PAYLOAD_BYTES).writeZero(FULL_PAYLOAD_BYTES);
        }
    }

    /** A label such as {@code 7} or {@code S  7} keeps its number; others get the lowest that is free. */
    @Override
    public void onMarker(Marker marker) {
        if (SimulationLabel.is(marker)) {
            return;
        }
        Matcher numbered = NUMBERED.matcher(marker.label());
        int free = IntStream.iterate(1, code -> code + 1)
                .filter(code -> !codes.containsValue(code))
                .findFirst()
                .orElseThrow();
        int code = codes.computeIfAbsent(
                marker.label(), label -> numbered.matches() ? Integer.parseInt(numbered.group(1)) : free);
        pulses.put(sample + Math.max(0, marker.sample()), code);
    }

    @Override
    public void onGap(long lostSamples) {
        sample += Math.max(1, lostSamples);
    }

    @Override
    public void onFrames(float[] frames, int frameCount, long arrivalNs) {
        boolean quirkDue = ++blocks % QUIRK_PERIOD_BLOCKS == 0;
        if (quirkDue && (quirks.contains(StreamerQuirk.RESTART) || quirks.contains(StreamerQuirk.OTHER_CHANNELS))) {
            event(StreamerWire.DATA_STOP, "");
            slots.set(0, quirks.contains(StreamerQuirk.OTHER_CHANNELS) ? "Other" : slots.get(0));
            start();
        }
        for (int t = 0; t < frameCount; t++, sample++) {
            Integer pulse = pulses.isEmpty() ? null : pulses.remove(sample);
            if (!(quirkDue && quirks.contains(StreamerQuirk.SKIP))) {
                sample(frames, t, pulse == null ? 0 : pulse);
            }
        }
        if (quirks.contains(StreamerQuirk.ACCELEROMETER)) {
            header(StreamerWire.ACCELEROMETER, FULL_PAYLOAD_BYTES)
                    .writeByte((int) blocks)
                    .writeZero(FULL_PAYLOAD_BYTES - 1);
            header(StreamerWire.NULL_PACKET, FULL_PAYLOAD_BYTES).writeZero(FULL_PAYLOAD_BYTES);
        }
        if (!quirks.contains(StreamerQuirk.BURSTS) || blocks % 3 == 0) {
            flush();
        }
    }

    private void start() {
        String map = String.join(",", slots) + (quirks.contains(StreamerQuirk.NO_TRG) ? "" : ",TRG");
        for (int i = quirks.contains(StreamerQuirk.TWO_MAPS) ? 2 : 1; i > 0; i--) {
            event(StreamerWire.SENSOR_MAP, map);
        }
        boolean mock = quirks.contains(StreamerQuirk.BCIPY);
        event(
                StreamerWire.DATA_RATE,
                (mock ? "," : "50,")
                        + BigDecimal.valueOf(layout.rateHz())
                                .stripTrailingZeros()
                                .toPlainString());
        if (!mock) {
            event(StreamerWire.DATA_START, "");
        }
    }

    private void sample(float[] frames, int frame, int trigger) {
        header(StreamerWire.SAMPLE, StreamerWire.VALUES_AT + (slots.size() + 1) * Float.BYTES)
                .writeFloat((float) ((double) sample / layout.rateHz()))
                .writeByte(quirks.contains(StreamerQuirk.ZERO_COUNTER) ? 0 : (int) sample)
                .writeInt(ALL_GOOD)
                .writeShort(ALL_GOOD);
        for (int slot = 0; slot < slots.size(); slot++) {
            heldBack.writeFloat(slot < layout.count() ? frames[frame * layout.count() + slot] : 0);
        }
        heldBack.writeFloat(trigger);
    }

    private void event(int code, String text) {
        byte[] bytes = (text + (quirks.contains(StreamerQuirk.PADDED) && !text.isEmpty() ? "  \0\0\0\0" : ""))
                .getBytes(StandardCharsets.ISO_8859_1);
        int sender = code == StreamerWire.GREETING ? 0 : 1;
        header(StreamerWire.EVENT, bytes.length == 0 ? 2 * Integer.BYTES : StreamerWire.TEXT_AT + bytes.length)
                .writeInt(code)
                .writeInt(quirks.contains(StreamerQuirk.BCIPY) ? 33 : sender);
        if (bytes.length > 0) {
            heldBack.writeInt(bytes.length).writeBytes(bytes);
        }
    }

    private ByteBuf header(int type, int payloadBytes) {
        if (payloadBytes > StreamerWire.MAX_PAYLOAD_BYTES) {
            throw new InputException(
                    "DSI-Streamer's packets cannot hold " + layout.count() + " channels; emulate another device.");
        }
        return heldBack.writeByte(StreamerWire.MAGIC_FIRST)
                .writeInt(StreamerWire.MAGIC_REST)
                .writeByte(type)
                .writeShort(payloadBytes)
                .writeInt(quirks.contains(StreamerQuirk.BCIPY) ? 13 : packet++);
    }

    private void flush() {
        try {
            if (quirks.contains(StreamerQuirk.SPLIT)) {
                EmulatorServer.writeInPieces(ByteBufUtil.getBytes(heldBack), client, random);
            } else {
                heldBack.readBytes(client, heldBack.readableBytes());
            }
            heldBack.clear();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
