package org.cortiloop.drivers.rda;

import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import org.cortiloop.benchmarks.jmh.Suite;
import org.cortiloop.benchmarks.workload.SignalCircle;
import org.cortiloop.drivers.amplifier.AmplifierStatus;
import org.cortiloop.drivers.amplifier.SampleSink;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Marker;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** From a block's bytes to microvolts. It lives in the driver's package, whose decoder is not public. */
public class RdaDecodingBenchmark extends Suite implements SampleSink {
    private static final int CHANNELS = 96;
    private static final int FRAMES = 40;

    @Param({"false", "true"})
    public boolean sixteenBit;

    private final RdaFramer framer = new RdaFramer(new RdaDecoder(this, new RdaStatus(this, "a benchmark")));
    private ByteBuffer message;
    private int block;
    private float last;

    @Setup
    public void prepare() throws ProtocolException {
        ChannelLayout layout = PatientSettings.of(CHANNELS, 1, 1).layout();
        float[] frames = new float[FRAMES * CHANNELS];
        new SignalCircle(layout).next(frames, FRAMES);
        RdaEncoder encoder = new RdaEncoder(layout, channel -> 0.1, sixteenBit);
        framer.accept(encoder.start(), 0);
        message = encoder.data(0, frames, FRAMES, List.of());
    }

    @Benchmark
    @OperationsPerInvocation(CHANNELS)
    public float decode() throws ProtocolException {
        framer.accept(message.rewind().putInt(RdaWire.HEADER_BYTES, ++block), 0);
        return last;
    }

    @Override
    public void onFrames(float[] frames, int frameCount, long arrivalNs) {
        last = frames[frameCount * CHANNELS - 1];
    }

    @Override
    public void onStream(StreamInfo stream) {}

    @Override
    public void onStatus(AmplifierStatus status) {}

    @Override
    public void onImpedances(Map<String, Double> kiloohms) {}

    @Override
    public void onMarker(Marker marker) {}

    @Override
    public void onGap(long lostSamples) {}
}
