package org.cortiloop.drivers.amplifier;

import java.util.Map;

/** Where a driver delivers. Calls never overlap, and frames all come from one thread. */
public interface SampleSink extends FrameSink {
    /** Comes before the first frames, and again after every restart or reconnection; the sink counts that as a gap. */
    void onStream(StreamInfo stream);

    /** Comes when the status changes. */
    void onStatus(AmplifierStatus status);

    /** By electrode name, NaN where the device could not measure. */
    void onImpedances(Map<String, Double> kiloohms);

    /** The charge of the device's emptiest battery, from 0 to 100. */
    default void onBattery(double percent) {}

    /** A sentence for the operator about trouble that does not stop the stream. */
    default void onWarning(String message) {}
}
