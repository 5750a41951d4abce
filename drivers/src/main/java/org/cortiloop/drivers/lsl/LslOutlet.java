package org.cortiloop.drivers.lsl;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.Unpooled;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.drivers.net.StreamOutlet;
import org.cortiloop.drivers.parsing.ChannelTypes;
import org.cortiloop.drivers.recording.SimulationLabel;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Marker;
import org.jspecify.annotations.Nullable;

/** Offers a signal to LSL programs, with a stream of its markers and, if asked, one of figures. One thread feeds it. */
public final class LslOutlet implements StreamOutlet {
    static final String MARKERS = "-markers";

    private static final String DECISIONS = "-decisions";

    private final OutletSettings settings;
    private final List<String> figures;
    private final OutletHost host;
    private final List<Marker> waiting = new ArrayList<>();
    private volatile @Nullable Streams streams;
    private long blockStart;
    private long framesSent;

    private record Streams(
            Outlet signal, Outlet markers, @Nullable Outlet decisions, StampClock clock, int channels) {}

    /**
     * Starts to listen; the streams appear with {@link #begin}.
     *
     * @param figures the channels of the decision stream; empty for none
     */
    public LslOutlet(OutletSettings settings, List<String> figures) {
        this(settings, figures, "");
    }

    LslOutlet(OutletSettings settings, List<String> figures, String password) {
        this.settings = settings;
        this.figures = figures;
        host = new OutletHost(settings, password);
    }

    @Override
    public String address() {
        return settings.host() + ":" + host.port();
    }

    @Override
    public void begin(StreamInfo stream) {
        ChannelLayout layout = stream.layout();
        String label = (stream.simulated() ? Xml.leaf(SignalChannels.SIMULATED, true) : "")
                + (stream.playedBack() ? Xml.leaf(SignalChannels.PLAYED_BACK, true) : "");
        String names = figures.stream()
                .map(figure -> Xml.branch("channel", Xml.leaf("label", figure)))
                .collect(Collectors.joining());
        // The signal comes last, so that an inlet which finds it finds the others too.
        Outlet markers = host.add(shape(MARKERS, "Markers", ChannelFormat.STRING, 1, 0, label));
        Outlet decisions = figures.isEmpty()
                ? null
                : host.add(shape(
                        DECISIONS,
                        "Control",
                        ChannelFormat.DOUBLE64,
                        figures.size(),
                        0,
                        Xml.branch("channels", names) + label));
        Outlet signal = host.add(
                shape("", "EEG", ChannelFormat.FLOAT32, layout.count(), layout.rateHz(), describe(stream) + label));
        streams = new Streams(
                signal,
                markers,
                decisions,
                new StampClock(layout.rateHz(), Objects.requireNonNullElse(stream.delayMs(), 0.0) / 1000),
                layout.count());
    }

    @Override
    public void onMarker(Marker marker) {
        if (!SimulationLabel.is(marker)) {
            waiting.add(marker);
        }
    }

    @Override
    public void onGap(long lostSamples) {
        Objects.requireNonNull(streams).clock().onGap(lostSamples);
    }

    @Override
    public void onFrames(float[] frames, int frameCount, long arrivalNs) {
        onFrames(frames, 0, frameCount, arrivalNs);
    }

    /** As {@link #onFrames(float[], int, long)}, for frames that begin at an offset. */
    public void onFrames(float[] frames, int offset, int frameCount, long arrivalNs) {
        Streams now = Objects.requireNonNull(streams);
        now.clock().onBlock(frameCount, arrivalNs);
        blockStart = framesSent;
        framesSent += frameCount;
        for (int i = 0; i < waiting.size(); i++) {
            now.markers()
                    .send(LslWire.putString(
                            LslWire.begin(
                                    Unpooled.buffer(),
                                    now.clock().stampS(waiting.get(i).sample())),
                            waiting.get(i).label()));
        }
        waiting.clear();
        if (now.signal().hasInlets()) {
            ByteBuf bytes =
                    ByteBufAllocator.DEFAULT.ioBuffer(frameCount * (1 + Double.BYTES + now.channels() * Float.BYTES));
            for (int t = 0; t < frameCount; t++) {
                LslWire.begin(bytes, now.clock().stampS(t));
                for (int c = 0; c < now.channels(); c++) {
                    bytes.writeFloatLE(frames[offset + t * now.channels() + c]);
                }
            }
            now.signal().send(bytes);
        }
    }

    /** Sends figures with the stamp of a frame that has been sent, counted from 0. */
    public void onFigures(long frame, double[] values) {
        Streams now = Objects.requireNonNull(streams);
        Outlet decisions = Objects.requireNonNull(now.decisions());
        if (decisions.hasInlets()) {
            ByteBuf bytes = LslWire.begin(
                    ByteBufAllocator.DEFAULT.ioBuffer(), now.clock().stampS(frame - blockStart));
            for (double value : values) {
                bytes.writeDoubleLE(value);
            }
            decisions.send(bytes);
        }
    }

    @Override
    public void close() {
        host.close();
    }

    int port() {
        return host.port();
    }

    boolean hasInlets() {
        Streams now = streams;
        return now != null && now.signal().hasInlets();
    }

    private Outlet.Shape shape(
            String suffix, String type, ChannelFormat format, int channels, double rateHz, String desc) {
        String name = settings.name() + suffix;
        return new Outlet.Shape(
                name, type, "cortiloop:" + name + "@" + OutletHost.hostname(), format, channels, rateHz, desc);
    }

    private static String describe(StreamInfo stream) {
        String channels = stream.layout().channels().stream()
                .map(channel -> Xml.branch(
                        "channel",
                        Xml.leaf("label", channel.name()),
                        Xml.leaf(
                                "unit",
                                channel.isVoltage()
                                        ? "microvolts"
                                        : channel.unit().isEmpty() ? "n/a" : channel.unit()),
                        Xml.leaf("type", ChannelTypes.lslType(channel))))
                .collect(Collectors.joining());
        String reference = stream.details().get(StreamInfo.REFERENCE);
        Double delayMs = stream.delayMs();
        return Xml.branch("channels", channels)
                + (reference == null ? "" : Xml.branch("reference", Xml.leaf("label", reference)))
                + Xml.branch(
                        "acquisition",
                        Xml.leaf("model", stream.device()),
                        delayMs == null
                                ? ""
                                : Xml.leaf(
                                        "compensated_lag",
                                        BigDecimal.valueOf(delayMs)
                                                .movePointLeft(3)
                                                .toPlainString()))
                + Xml.branch("synchronization", Xml.leaf("can_drop_samples", true));
    }
}
