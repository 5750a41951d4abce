package org.cortiloop.drivers.rda;

import java.net.ProtocolException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cortiloop.drivers.amplifier.AmplifierStatus.State;
import org.cortiloop.drivers.amplifier.SampleSink;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.drivers.recording.SimulationLabel;
import org.cortiloop.dsp.signal.Marker;
import org.jspecify.annotations.Nullable;

/** Turns the messages of one connection into calls of a sink. It knows no socket and no clock. */
final class RdaDecoder implements RdaFramer.Handler {
    private final SampleSink sink;
    private final RdaStatus status;
    private final List<Marker> markers = new ArrayList<>();
    private Map<String, String> units = Map.of();
    private @Nullable RdaSetup setup;
    private boolean announced;
    private float[] frames = new float[0];
    private int lastBlock;
    private long blocksSeen;
    private long framesSeen;
    private long lastDataNs;

    RdaDecoder(SampleSink sink, RdaStatus status) {
        this.sink = sink;
        this.status = status;
    }

    /** Whether a Start has come and no Stop, so that data are due. */
    boolean isAcquiring() {
        return setup != null;
    }

    /** When the last frames came, or the Start if none have. */
    long lastDataNs() {
        return lastDataNs;
    }

    @Override
    public void onMessage(int type, ByteBuffer body, long arrivalNs) throws ProtocolException {
        try {
            if (type == RdaWire.DATA_32 || type == RdaWire.DATA_16) {
                onData(body, type == RdaWire.DATA_16 ? Short.BYTES : Float.BYTES, arrivalNs);
            } else {
                onControl(type, body, arrivalNs);
            }
        } catch (BufferUnderflowException e) {
            throw new ProtocolException("a message of type " + type + " ends too early");
        }
    }

    private void onControl(int type, ByteBuffer body, long arrivalNs) throws ProtocolException {
        switch (type) {
            case RdaWire.START -> {
                RdaSetup started = RdaSetup.ofStart(body);
                setup = started.intervalUs() == 0 ? null : started;
                announced = false;
                if (setup != null && status.state() == State.IDLE) {
                    status.started();
                }
                lastDataNs = arrivalNs;
            }
            case RdaWire.STOP -> {
                setup = null;
                status.monitoringOff();
            }
            case RdaWire.IMPEDANCE_BEGIN -> status.checkingImpedances();
            case RdaWire.IMPEDANCE_END -> status.monitoringOff();
            case RdaWire.IMPEDANCE_VALUES -> onImpedances(body);
            case RdaWire.INFO -> units = RdaSetup.unitsOfInfo(body);
            default -> {
                // Keep-alives, states and unknown types tell nothing that Start, Stop and the data do not.
            }
        }
    }

    private void onData(ByteBuffer body, int width, long arrivalNs) throws ProtocolException {
        RdaSetup current = setup;
        if (current == null) {
            throw new ProtocolException("samples came without a Start message");
        }
        int block = body.getInt();
        int frameCount = body.getInt();
        int markerCount = body.getInt();
        long sampleBytes = Integer.toUnsignedLong(frameCount) * current.resolutionsUv().length * width;
        if (sampleBytes > body.remaining()) {
            throw new ProtocolException(
                    "a block is too short for its " + Integer.toUnsignedString(frameCount) + " samples");
        }
        int samplesAt = body.position();
        readMarkers(body.position(samplesAt + (int) sampleBytes), markerCount);
        if (!announced) {
            announce(current, width, block);
        }
        // The subtraction wraps as the counter does.
        int advance = block - lastBlock;
        if (advance == 0) {
            return;
        }
        lastBlock = block;
        blocksSeen++;
        framesSeen += frameCount;
        if (advance != 1) {
            sink.onGap(advance < 0 ? 0 : Math.round((advance - 1.0) * (double) framesSeen / (double) blocksSeen));
        }
        for (int i = 0; i < markers.size(); i++) {
            sink.onMarker(markers.get(i));
        }
        if (frameCount > 0) {
            lastDataNs = arrivalNs;
            if (status.state() != State.STREAMING) {
                status.streaming();
            }
            scale(body, samplesAt, frameCount, width, current.resolutionsUv());
            sink.onFrames(frames, frameCount, arrivalNs);
        }
    }

    /** Waits for the first block, since only that tells the sample width and may carry the labels of its source. */
    private void announce(RdaSetup current, int width, int firstBlock) {
        announced = true;
        lastBlock = firstBlock - 1;
        blocksSeen = 0;
        framesSeen = 0;
        boolean simulated = markers.stream().anyMatch(SimulationLabel::is);
        StreamInfo stream = status.stream(current.layout(width == Short.BYTES, units), simulated);
        sink.onStream(markers.removeIf(PlaybackLabel::is) ? stream.asPlayedBack() : stream);
    }

    private void scale(ByteBuffer body, int samplesAt, int frameCount, int width, double[] resolutionsUv) {
        int channels = resolutionsUv.length;
        if (frames.length < frameCount * channels) {
            frames = new float[(frameCount + 1) * channels];
        }
        for (int frame = 0; frame < frameCount * channels; frame += channels) {
            if (width == Float.BYTES) {
                scaleFloats(body, samplesAt + frame * Float.BYTES, resolutionsUv, frames, frame);
            } else {
                scaleShorts(body, samplesAt + frame * Short.BYTES, resolutionsUv, frames, frame);
            }
        }
    }

    private static void scaleFloats(ByteBuffer body, int at, double[] resolutionsUv, float[] frames, int frame) {
        for (int c = 0; c < resolutionsUv.length; c++) {
            frames[frame + c] = (float) (body.getFloat(at + c * Float.BYTES) * resolutionsUv[c]);
        }
    }

    private static void scaleShorts(ByteBuffer body, int at, double[] resolutionsUv, float[] frames, int frame) {
        for (int c = 0; c < resolutionsUv.length; c++) {
            frames[frame + c] = (float) (body.getShort(at + c * Short.BYTES) * resolutionsUv[c]);
        }
    }

    private void readMarkers(ByteBuffer body, int count) throws ProtocolException {
        markers.clear();
        int messageEnd = body.limit();
        for (long i = 0; i < Integer.toUnsignedLong(count); i++) {
            int start = body.position();
            int length = body.getInt();
            if (length < RdaWire.MARKER_HEADER_BYTES || length > messageEnd - start) {
                throw new ProtocolException("a marker does not fit into its block");
            }
            body.limit(start + length);
            int position = body.getInt();
            long duration = Math.max(1, Integer.toUnsignedLong(body.getInt()));
            body.getInt();
            markers.add(new Marker(
                    position,
                    duration,
                    RdaText.narrow(body, StandardCharsets.UTF_8),
                    RdaText.narrow(body, StandardCharsets.UTF_8)));
            body.limit(messageEnd).position(start + length);
        }
    }

    private void onImpedances(ByteBuffer body) {
        Map<String, Double> kiloohms = new LinkedHashMap<>();
        try {
            for (int remaining = body.getInt(); remaining > 0; remaining--) {
                body.getLong();
                int value = body.getInt();
                kiloohms.put(RdaText.wide(body), value < 0 ? Double.NaN : value);
            }
        } catch (BufferUnderflowException otherLayout) {
            // Only one source describes this message. If a recorder differs, no impedance is better than a wrong one.
            return;
        }
        sink.onImpedances(kiloohms);
    }
}
