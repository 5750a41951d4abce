package org.cortiloop.drivers.amplifier;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Marker;

/** Keeps nothing, and asserts what {@link SampleSink} promises of any driver, whatever its device sends. */
public final class StrictSink implements SampleSink {
    private ChannelLayout layout;
    private long frames;

    /** As a connection is given one. */
    public Feed feed() {
        return new Feed(this);
    }

    /** Whether any frames have come, with those that the feed still holds. */
    public boolean gotFrames(Feed feed) {
        feed.flush();
        return gotFrames();
    }

    public boolean gotFrames() {
        return frames > 0;
    }

    @Override
    public void onStream(StreamInfo stream) {
        layout = stream.layout();
        assertThat(layout.channels()).allMatch(channel -> Float.isFinite(channel.railUv()) && channel.railUv() >= 0);
        assertThat(stream.delayMs() == null || Double.isFinite(stream.delayMs()))
                .isTrue();
    }

    @Override
    public void onFrames(float[] values, int frameCount, long arrivalNs) {
        assertThat(frameCount).isBetween(1, values.length / layout.count());
        frames += frameCount;
    }

    @Override
    public void onMarker(Marker marker) {
        assertThat(layout).isNotNull();
        assertThat(marker.durationSamples()).isNotNegative();
    }

    @Override
    public void onGap(long lostSamples) {
        // Sums of these must not overflow.
        assertThat(lostSamples).isBetween(0L, 1L << 53);
    }

    @Override
    public void onStatus(AmplifierStatus status) {
        assertThat(status.message()).endsWith(".");
    }

    @Override
    public void onImpedances(Map<String, Double> kiloohms) {
        assertThat(kiloohms.values()).noneMatch(value -> value < 0);
    }
}
