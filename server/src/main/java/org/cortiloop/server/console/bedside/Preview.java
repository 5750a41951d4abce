package org.cortiloop.server.console.bedside;

import java.util.Map;
import org.cortiloop.drivers.amplifier.Amplifier;
import org.cortiloop.drivers.amplifier.AmplifierStatus;
import org.cortiloop.drivers.amplifier.SampleSink;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.server.console.scope.Scope;
import org.cortiloop.server.engine.protocol.AmplifierChoice;
import org.jspecify.annotations.Nullable;

/** Shows an amplifier's signal, and records and decides nothing. It is the connection test and the signal check. */
public final class Preview implements Connection, SampleSink {
    private final AmplifierChoice<?> choice;
    private final Amplifier device;
    private volatile AmplifierStatus status =
            new AmplifierStatus(AmplifierStatus.State.CONNECTING, "Connecting to the amplifier.");
    private volatile Map<String, Double> impedancesKohm = Map.of();
    private volatile @Nullable Scope scope;
    private volatile @Nullable Loss lastLoss;
    private volatile @Nullable Warning warning;

    Preview(AmplifierChoice<?> choice, Amplifier device) {
        this.choice = choice;
        this.device = device;
    }

    boolean isOf(AmplifierChoice<?> other) {
        return choice.driver().name().equals(other.driver().name())
                && choice.settings().equals(other.settings());
    }

    @Override
    public AmplifierChoice<?> choice() {
        return choice;
    }

    void close() {
        device.close();
    }

    @Override
    public AmplifierStatus amplifier() {
        return status;
    }

    @Override
    public Map<String, Double> impedancesKohm() {
        return impedancesKohm;
    }

    @Override
    public @Nullable Scope scope() {
        return scope;
    }

    @Override
    public @Nullable Loss lastLoss() {
        return lastLoss;
    }

    @Override
    public void onStream(StreamInfo info) {
        scope = new Scope(info);
    }

    @Override
    public void onStatus(AmplifierStatus next) {
        status = next;
    }

    @Override
    public void onImpedances(Map<String, Double> kiloohms) {
        impedancesKohm = kiloohms;
    }

    @Override
    public void onWarning(String message) {
        warning = new Warning(System.nanoTime(), message);
    }

    @Override
    public @Nullable Warning lastWarning() {
        return warning;
    }

    @Override
    public void onMarker(Marker marker) {
        // Markers say nothing about the signal's quality.
    }

    @Override
    public void onGap(long lostSamples) {
        lastLoss = new Loss(System.nanoTime(), lostSamples);
    }

    @Override
    public void onFrames(float[] frames, int frameCount, long arrivalNs) {
        Scope now = scope;
        if (now != null) {
            now.onFrames(frames, 0, frameCount);
        }
    }
}
