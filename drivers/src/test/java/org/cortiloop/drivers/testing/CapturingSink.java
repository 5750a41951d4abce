package org.cortiloop.drivers.testing;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.cortiloop.drivers.amplifier.AmplifierStatus;
import org.cortiloop.drivers.amplifier.SampleSink;
import org.cortiloop.drivers.amplifier.SignalSource;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.dsp.signal.Gap;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.dsp.testing.Await;

/** Keeps all that a driver delivers, and lets a test wait for it. */
public final class CapturingSink implements SampleSink {
    public final List<StreamInfo> streams = new CopyOnWriteArrayList<>();
    public final List<AmplifierStatus> statuses = new CopyOnWriteArrayList<>();
    public final List<Marker> markers = new CopyOnWriteArrayList<>();
    public final List<Gap> gaps = new CopyOnWriteArrayList<>();
    public final Map<String, Double> impedances = new ConcurrentHashMap<>();
    public final List<String> warnings = new CopyOnWriteArrayList<>();
    public final List<Double> batteryPercent = new CopyOnWriteArrayList<>();
    private final List<float[]> frames = new ArrayList<>();

    /** What a source delivers when asked directly. */
    public static CapturingSink of(SignalSource source, int frameCount) throws IOException {
        CapturingSink sink = new CapturingSink();
        sink.onStream(source.stream());
        source.deliver(frameCount, sink);
        return sink;
    }

    @Override
    public void onStream(StreamInfo stream) {
        streams.add(stream);
    }

    @Override
    public void onStatus(AmplifierStatus status) {
        statuses.add(status);
    }

    @Override
    public void onImpedances(Map<String, Double> kiloohms) {
        impedances.putAll(kiloohms);
    }

    @Override
    public void onWarning(String message) {
        warnings.add(message);
    }

    @Override
    public void onBattery(double percent) {
        batteryPercent.add(percent);
    }

    @Override
    public void onMarker(Marker marker) {
        markers.add(marker.at(frameCount() + marker.sample()));
    }

    @Override
    public void onGap(long lostSamples) {
        gaps.add(new Gap(frameCount(), lostSamples));
    }

    @Override
    public synchronized void onFrames(float[] lent, int frameCount, long arrivalNs) {
        int channels = streams.get(streams.size() - 1).layout().count();
        for (int t = 0; t < frameCount; t++) {
            frames.add(Arrays.copyOfRange(lent, t * channels, (t + 1) * channels));
        }
    }

    public synchronized int frameCount() {
        return frames.size();
    }

    public synchronized float[] frame(int index) {
        return frames.get(index);
    }

    public AmplifierStatus awaitStatus(String words) {
        return Await.value(
                "a status with '" + words + "'",
                () -> statuses.stream()
                        .filter(status -> status.message().contains(words))
                        .findFirst());
    }
}
