package org.cortiloop.feedback.guard;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.cortiloop.drivers.stimulator.Capabilities;
import org.cortiloop.drivers.stimulator.Stimulator;
import org.cortiloop.drivers.stimulator.Waveform;

/**
 * The device end. It shares no code with the guard: it plays out what it is sent, works the limits out its own way, and
 * knows from the test alone whether a pulse is wanted at all.
 */
final class Witness implements Stimulator {
    final List<String> violations = new ArrayList<>();
    long nowNs;
    boolean permitted;
    long dataFromNs;
    long pulses;
    long nextLagNs;
    String failing = "";
    Runnable duringLoad = () -> {};

    private final Prescription rules;
    private final long originNs;
    private Waveform program;
    private long lagNs;
    private double lastPulseUs = Double.NEGATIVE_INFINITY;
    private double restUntilUs = Double.NEGATIVE_INFINITY;
    private double playingUntilUs = Double.NEGATIVE_INFINITY;
    private double trainFromUs;
    private double deliveredUc;

    Witness(Prescription rules, long startNs) {
        this.rules = rules;
        this.originNs = startNs;
    }

    /** A clock that may wrap round, as the real one may. */
    long clock() {
        return originNs + nowNs;
    }

    double maxAgeNs() {
        return rules.limits().maxDataAgeMs() * 1e6;
    }

    boolean isEmpty() {
        return program == null;
    }

    @Override
    public Capabilities capabilities() {
        return PrescriptionTest.DEVICE;
    }

    @Override
    public void load(Waveform waveform) throws IOException {
        expect(nowNs / 1e3 >= playingUntilUs, "a download during a stimulus");
        duringLoad.run();
        nowNs += 250_000_000;
        program = waveform;
        failIf("load");
    }

    @Override
    public void fire() throws IOException {
        expect(permitted, "a pulse while disarmed");
        expect(nowNs - dataFromNs <= (rules.limits().maxDataAgeMs() + 40) * 1e6, "a pulse on old data");
        expect(program != null, "fired while empty");
        if (program != null) {
            play();
        }
        failIf("fire");
    }

    @Override
    public long lastLagNs() {
        return lagNs;
    }

    @Override
    public void stop() throws IOException {
        failIf("stop");
        program = null;
    }

    @Override
    public void keepAlive() throws IOException {
        failIf("keepAlive");
    }

    @Override
    public void close() {}

    private void play() {
        Limits limits = rules.limits();
        double radiusCm = rules.electrode().diameterMm() / 20;
        lagNs = nextLagNs;
        double startUs = (nowNs + lagNs) / 1e3;
        double atUs = startUs;
        double storedUc = 0;
        expect(startUs >= restUntilUs - 0.01, "the duty cycle");
        for (Waveform.Step step : program.steps()) {
            double ma = step.currentNa() / 1e6;
            double chargeUc = ma * step.durationUs() / 1000;
            if (ma != 0 && Math.abs(storedUc) < 1e-12) {
                expect(atUs - lastPulseUs >= 1e6 / limits.maxRateHz() - 0.01, "the rate");
                lastPulseUs = atUs;
                deliveredUc += Math.abs(chargeUc);
                pulses++;
            }
            double density = Math.abs(chargeUc) / (Math.PI * radiusCm * radiusCm);
            expect(
                    step.durationUs() > 0 && step.durationUs() % 20 == 0 && step.currentNa() % 2000 == 0,
                    "the device's steps");
            expect(Math.abs(ma) <= limits.maxAmplitudeMa() + 1e-9, "the amplitude");
            expect(density <= limits.maxDensityUcPerCm2() + 1e-9, "the density");
            expect(Math.log10(density) + Math.log10(Math.abs(chargeUc)) <= limits.maxShannonK() + 1e-9, "Shannon k");
            storedUc += chargeUc;
            atUs += step.durationUs();
        }
        expect(Math.abs(storedUc) < 1e-12, "the balance");
        expect(deliveredUc <= limits.maxSessionChargeUc() + 1e-6, "the dose");
        expect(rules.pulse().count() == 1 || atUs - startUs <= limits.maxTrainS() * 1e6 + 0.01, "the train's length");
        if (startUs - playingUntilUs < 179_999) {
            // This stimulus's own lag could not be known when it was fired.
            double longestUs = (limits.maxTrainS() == null ? 1 : limits.maxTrainS()) * 1e6 + lagNs / 1e3;
            expect(atUs - trainFromUs <= longestUs + 0.01, "the length of a train of close stimuli");
        } else {
            trainFromUs = startUs;
        }
        playingUntilUs = atUs;
        restUntilUs = startUs + (atUs - startUs) / (limits.maxDutyCycle() == null ? 0.05 : limits.maxDutyCycle());
    }

    private void failIf(String call) throws IOException {
        if (failing.equals(call)) {
            failing = "";
            permitted = false;
            throw new IOException("The " + call + " failed.");
        }
    }

    private void expect(boolean held, String what) {
        if (!held) {
            violations.add(what);
        }
    }
}
