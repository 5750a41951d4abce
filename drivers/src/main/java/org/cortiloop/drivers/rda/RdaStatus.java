package org.cortiloop.drivers.rda;

import java.util.Map;
import org.cortiloop.drivers.amplifier.AmplifierStatus;
import org.cortiloop.drivers.amplifier.AmplifierStatus.State;
import org.cortiloop.drivers.amplifier.SampleSink;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.jspecify.annotations.Nullable;

/** Words the state of a connection for the operator, and reports each change once. */
final class RdaStatus {
    private final SampleSink sink;
    private final String address;
    private final @Nullable Double delayMs;
    private AmplifierStatus current = new AmplifierStatus(State.CONNECTING, "");

    RdaStatus(SampleSink sink, String address) {
        this(sink, address, null);
    }

    RdaStatus(SampleSink sink, String address, @Nullable Double delayMs) {
        this.delayMs = delayMs;
        this.sink = sink;
        this.address = address;
    }

    State state() {
        return current.state();
    }

    StreamInfo stream(ChannelLayout layout, boolean simulated) {
        return new StreamInfo(layout, device(), simulated, delayMs, Map.of());
    }

    private String device() {
        return "BrainVision RDA at " + address;
    }

    void connected() {
        set(State.CONNECTING, "Connected to " + address + "; waiting for Recorder to announce its channels.");
    }

    void started() {
        set(State.CONNECTING, "Recorder at " + address + " has started monitoring; waiting for samples.");
    }

    void streaming() {
        set(State.STREAMING, "Receiving from " + device() + ".");
    }

    void refused() {
        set(
                State.UNREACHABLE,
                "The connection to " + address
                        + " was refused; start BrainVision Recorder, enable Remote Data Access in its preferences, and check amplifier.host and amplifier.port.");
    }

    void unreachable(String reason) {
        set(
                State.UNREACHABLE,
                "The amplifier at " + address + " cannot be reached (" + reason
                        + "); check amplifier.host, the network and the firewall.");
    }

    void lost() {
        set(
                State.UNREACHABLE,
                "The connection to " + address + " was lost; check that BrainVision Recorder is still running.");
    }

    void garbled(String reason) {
        set(State.UNREACHABLE, "What " + address + " sends is not valid RDA (" + reason + "); check amplifier.port.");
    }

    void monitoringOff() {
        set(
                State.IDLE,
                "Connected to " + address + ", but monitoring is off; start it with the eye button in Recorder.");
    }

    void checkingImpedances() {
        set(
                State.IDLE,
                "Recorder at " + address
                        + " is checking impedances and sends no signal; start monitoring when that is done.");
    }

    void stalled() {
        set(
                State.STALLED,
                "The stream from " + address
                        + " has stalled: monitoring is on, but no samples arrive; check the amplifier's battery and cables, and the network.");
    }

    private void set(State state, String message) {
        AmplifierStatus next = new AmplifierStatus(state, message);
        if (!next.equals(current)) {
            current = next;
            sink.onStatus(next);
        }
    }
}
