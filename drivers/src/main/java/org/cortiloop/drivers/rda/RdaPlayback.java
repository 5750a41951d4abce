package org.cortiloop.drivers.rda;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import org.cortiloop.drivers.amplifier.FrameSink;
import org.cortiloop.drivers.amplifier.Pacer;
import org.cortiloop.drivers.amplifier.SignalSource;
import org.cortiloop.drivers.net.EmulatorServer;
import org.cortiloop.drivers.recording.SimulationLabel;
import org.cortiloop.dsp.signal.Channel;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Marker;

/** Sends one signal to one client of the emulator. */
final class RdaPlayback implements FrameSink {
    /** How many blocks pass between the quirks that happen now and then. */
    static final int QUIRK_PERIOD_BLOCKS = 100;

    private static final long KEEP_ALIVE_MS = 50;
    private static final int IDLE = 0, ACQUIRING = 1, CHECKING_IMPEDANCES = 3;
    private static final int UNKNOWN_TYPE = 4711;
    private static final byte[] PYCORDER_TEST_BODY = HexFormat.of().parseHex("0100000003000000FFFE5400450053005400");

    private final SignalSource source;
    private final OutputStream client;
    private final Set<RdaQuirk> quirks;
    private final List<Marker> markers = new ArrayList<>();
    private final ByteArrayOutputStream heldBack = new ByteArrayOutputStream();
    private final Random random = new Random(1);
    private RdaEncoder encoder;
    private int block;
    private long blocksSent;
    private int lastFrameCount = 1;

    RdaPlayback(SignalSource source, OutputStream client, Set<RdaQuirk> quirks) {
        this.source = source;
        this.client = client;
        this.quirks = quirks;
        encoder = encoderFor(source.stream().layout());
    }

    /** Ends only by throwing, when the client leaves or the thread is interrupted: Recorder too stays connected. */
    void play(double blockMs, double speed) throws IOException, InterruptedException {
        open();
        if (!quirks.contains(RdaQuirk.MONITORING_OFF)) {
            start();
            Pacer pacer = new Pacer(source, blockMs, speed);
            while (pacer.deliverNext(this)) {
                if (quirks.contains(RdaQuirk.STALL) && blocksSent >= QUIRK_PERIOD_BLOCKS) {
                    keepAliveForever();
                }
            }
            stop();
        }
        keepAliveForever();
    }

    @Override
    public void onMarker(Marker marker) {
        long duration = quirks.contains(RdaQuirk.ODD_MARKERS) ? 0 : Math.max(1, marker.durationSamples());
        markers.add(new Marker(
                marker.sample(), duration, marker.type().isEmpty() ? "Comment" : marker.type(), marker.description()));
    }

    @Override
    public void onGap(long lostSamples) {
        block += (int) Math.max(1, Math.min(lostSamples / lastFrameCount, 1 << 30));
    }

    @Override
    public void onFrames(float[] frames, int frameCount, long arrivalNs) {
        boolean quirkDue = ++blocksSent % QUIRK_PERIOD_BLOCKS == 0;
        lastFrameCount = frameCount;
        if (quirkDue) {
            interject(frames);
        }
        block++;
        if (!(quirkDue && quirks.contains(RdaQuirk.SKIP))) {
            send(encoder.data(block, frames, frameCount, markers));
        }
        if (quirkDue && quirks.contains(RdaQuirk.REPEAT)) {
            send(encoder.data(block, frames, frameCount, markers));
        }
        markers.clear();
        if (!quirks.contains(RdaQuirk.BURSTS) || blocksSent % 3 == 0) {
            flush();
        }
    }

    private void open() {
        if (quirks.contains(RdaQuirk.PYCORDER)) {
            send(encoder.message(RdaWire.PYCORDER_TEST, PYCORDER_TEST_BODY));
        }
        // Only Info can say that a channel is no voltage.
        if (quirks.contains(RdaQuirk.PYCORDER)
                || !source.stream().layout().channels().stream().allMatch(Channel::isVoltage)) {
            send(encoder.info());
        }
        if (quirks.contains(RdaQuirk.IMPEDANCES)) {
            send(encoder.state(CHECKING_IMPEDANCES));
            send(encoder.message(RdaWire.IMPEDANCE_BEGIN));
            send(encoder.impedances(5));
            send(encoder.state(IDLE));
            send(encoder.message(RdaWire.IMPEDANCE_END));
        }
    }

    private void interject(float[] frames) {
        if (quirks.contains(RdaQuirk.RESTART) || quirks.contains(RdaQuirk.OTHER_CHANNELS)) {
            stop();
            if (quirks.contains(RdaQuirk.OTHER_CHANNELS)) {
                List<Channel> channels =
                        new ArrayList<>(source.stream().layout().channels());
                channels.set(0, Channel.voltage("Other"));
                encoder = encoderFor(
                        new ChannelLayout(channels, source.stream().layout().rateHz()));
            }
            start();
            if (source.stream().simulated()) {
                onMarker(SimulationLabel.MARKER);
            }
        }
        if (quirks.contains(RdaQuirk.UNKNOWN)) {
            send(encoder.message(RdaWire.KEEP_ALIVE));
            send(encoder.message(UNKNOWN_TYPE, new byte[37]));
            send(encoder.data(++block, frames, 0, List.of()));
        }
        if (quirks.contains(RdaQuirk.ODD_MARKERS)) {
            markers.add(new Marker(0, 0, "SyncStatus", ""));
        }
    }

    private void start() {
        if (quirks.contains(RdaQuirk.PYCORDER)) {
            send(encoder.state(ACQUIRING));
        }
        send(encoder.start());
        block = 0;
        if (source.stream().playedBack()) {
            onMarker(PlaybackLabel.MARKER);
        }
        flush();
    }

    private void stop() {
        if (quirks.contains(RdaQuirk.PYCORDER)) {
            send(encoder.state(IDLE));
        }
        send(encoder.message(RdaWire.STOP));
    }

    private void keepAliveForever() throws InterruptedException {
        while (true) {
            send(encoder.message(RdaWire.KEEP_ALIVE));
            flush();
            Thread.sleep(KEEP_ALIVE_MS);
        }
    }

    private RdaEncoder encoderFor(ChannelLayout layout) {
        boolean sixteenBit = quirks.contains(RdaQuirk.INT16);
        // Powers of two, so that floats arrive with the very bits of the source.
        IntToDoubleFunction resolutionUv = quirks.contains(RdaQuirk.RESOLUTIONS)
                ? channel -> 0.125 * (1 << (channel % 3))
                : channel -> sixteenBit ? 0.5 : 1;
        return new RdaEncoder(layout, resolutionUv, sixteenBit);
    }

    private void send(ByteBuffer message) {
        heldBack.write(message.array(), 0, message.limit());
    }

    private void flush() {
        try {
            if (quirks.contains(RdaQuirk.SPLIT)) {
                EmulatorServer.writeInPieces(heldBack.toByteArray(), client, random);
            } else {
                heldBack.writeTo(client);
            }
            heldBack.reset();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
