package org.cortiloop.server.simulation;

import java.io.IOException;
import java.util.function.Consumer;
import org.cortiloop.drivers.stimulator.Capabilities;
import org.cortiloop.drivers.stimulator.Stimulator;
import org.cortiloop.drivers.stimulator.Waveform;

/** Takes its time to load, fails on request, and tells of each pulse that would reach the patient. */
final class SimulatedStimulator implements Stimulator {
    static final String TROUBLE = "The simulated stimulator has a fault.";

    enum Call {
        LOAD,
        FIRE,
        STOP,
        KEEP_ALIVE
    }

    private final Scheduler scheduler;
    private final long loadNs;
    private final Consumer<Waveform> patient;
    private Listener listener;
    private Waveform loaded;
    private Call failing;
    private Runnable onFailure;

    SimulatedStimulator(Scheduler scheduler, long loadNs, Consumer<Waveform> patient) {
        this.scheduler = scheduler;
        this.loadNs = loadNs;
        this.patient = patient;
    }

    Stimulator open(Listener opener) {
        listener = opener;
        return this;
    }

    boolean isOpen() {
        return listener != null;
    }

    /** The next such call runs the action, and then throws unless the action has. */
    void failNext(Call call, Runnable action) {
        failing = call;
        onFailure = action;
    }

    void reportFault() {
        listener.onFault(TROUBLE);
    }

    @Override
    public Capabilities capabilities() {
        return new Capabilities(8, 16_000_000, 2000, 20);
    }

    @Override
    public void load(Waveform waveform) throws IOException {
        loaded = null;
        scheduler.pause(loadNs);
        loaded = waveform;
        failIfDue(Call.LOAD);
    }

    @Override
    public void fire() throws IOException {
        failIfDue(Call.FIRE);
        patient.accept(loaded);
    }

    @Override
    public void stop() throws IOException {
        failIfDue(Call.STOP);
        loaded = null;
    }

    @Override
    public void keepAlive() throws IOException {
        failIfDue(Call.KEEP_ALIVE);
    }

    @Override
    public void close() {
        loaded = null;
        listener = null;
    }

    private void failIfDue(Call call) throws IOException {
        if (failing == call) {
            failing = null;
            onFailure.run();
            throw new IOException(TROUBLE);
        }
    }
}
