package org.cortiloop.feedback.guard;

import java.io.IOException;
import java.util.function.LongSupplier;
import org.cortiloop.drivers.stimulator.Stimulator;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.jspecify.annotations.Nullable;

/**
 * The only way to a stimulator. It starts disarmed, any doubt disarms it, and only {@link #arm} arms it.
 *
 * <p>Any thread may call it. Its lock makes arming, disarming and firing happen one after the other, so once {@link #disarm}
 * has returned no pulse can follow. Nobody holds that lock while waiting for the device, and a step that asks for no
 * pulse never takes it.
 */
public final class Guard {
    /** Hears of everything, in order and under the guard's lock, so it must only take note. */
    public interface Log {
        void onArmed(Approved highest, boolean acknowledged);

        void onDisarmed(String reason);

        void onGiven(Approved stimulus, double sessionChargeUc);

        void onRefused(double askedMa, String reason);
    }

    private final Prescription prescription;
    private final Stimulator device;
    private final LongSupplier clockNs;
    private final Log log;
    private final Approved highest;
    private final long maxAgeNs;
    private final long stepNs;
    private final Train train;
    private final LockOn lockOn;
    private volatile boolean armed;
    /** When the newest step's last sample was due. */
    private volatile long freshNs;

    private volatile double nextMa;
    private long armings;
    private String lastFault = "";
    private @Nullable Approved loaded;
    private long notBeforeNs;
    private long playingUntilNs;
    private double sessionChargeUc;

    /**
     * Throws {@link InputException} if the prescription does not suit this device. The clock must be monotonic.
     *
     * @param runBreakS requests that are less far apart make a run, which {@link Limits#maxRunS} bounds; 0 where stimuli
     *     come steadily by design
     */
    public Guard(
            Prescription prescription,
            Stimulator device,
            double stepMs,
            double runBreakS,
            LongSupplier clockNs,
            Log log) {
        this.prescription = prescription;
        this.device = device;
        this.clockNs = clockNs;
        this.log = log;
        highest = prescription.approve(prescription.pulse().amplitudeMa(), device.capabilities());
        maxAgeNs = (long) (prescription.limits().maxDataAgeMs() * 1e6);
        stepNs = (long) (stepMs * 1e6);
        notBeforeNs = clockNs.getAsLong();
        playingUntilNs = notBeforeNs;
        train = new Train(prescription, notBeforeNs);
        lockOn = new LockOn(runBreakS, prescription.limits());
        freshNs = notBeforeNs - 2 * (maxAgeNs + stepNs);
    }

    public boolean isArmed() {
        return armed;
    }

    /** Whether the strongest stimulus lies beyond Shannon's boundary of damage. */
    public boolean needsAcknowledgement() {
        return highest.needsAcknowledgement();
    }

    /** Whether steps are coming, and on time. */
    public boolean hasFreshData() {
        return clockNs.getAsLong() - freshNs <= maxAgeNs + stepNs;
    }

    /** Throws {@link Refusal} unless all is in order. */
    public synchronized void arm(boolean acknowledged) {
        if (needsAcknowledgement() && !acknowledged) {
            throw new Refusal(
                    "Shannon k is above 1.85, where tissue damage has been seen; arming needs an acknowledgement each time.");
        }
        if (!hasFreshData()) {
            throw new Refusal("No fresh signal is arriving; arm once it is.");
        }
        if (!armed) {
            armings++;
            lockOn.endRun();
            lastFault = "";
            log.onArmed(highest, acknowledged);
            armed = true;
        }
    }

    /** Stops a train in progress and empties the device. */
    public synchronized void disarm(String reason) {
        boolean wasArmed = armed;
        armed = false;
        loaded = null;
        if (wasArmed) {
            log.onDisarmed(reason + emptyDevice());
        }
    }

    /** As {@link #disarm}, for trouble with the device. That is told even while disarmed: it may be a stop that failed. */
    public synchronized void fault(String sentence) {
        if (armed) {
            disarm(sentence);
        } else if (!sentence.equals(lastFault)) {
            log.onDisarmed(sentence);
        }
        lastFault = sentence;
    }

    /**
     * Tells of a step, before any request of it.
     *
     * @param ageNs how much later than usual its samples are
     * @param upcomingMa the amplitude to have ready, or 0 for none
     */
    public void onStep(long ageNs, double upcomingMa) {
        if (armed && (ageNs > maxAgeNs || !hasFreshData())) {
            disarm("The signal came late.");
        }
        freshNs = clockNs.getAsLong() - ageNs;
        nextMa = upcomingMa;
    }

    /** Tells of a step in which the plan allows no stimulus, whatever the signal. It ends a run, however slow the rate. */
    public void onPlannedPause() {
        lockOn.endRun();
    }

    /** Fires, if every limit allows it at this moment. */
    public synchronized void request(double askedMa) {
        Approved stimulus = loaded;
        long nowNs = clockNs.getAsLong();
        long lagNs = device.lastLagNs();
        if (!armed) {
            log.onRefused(askedMa, "The stimulator is not armed.");
        } else if (!hasFreshData()) {
            refuseAndDisarm(askedMa, "The signal came late.");
        } else if (lockOn.isReachedBy(nowNs)) {
            refuseAndDisarm(
                    askedMa,
                    "Stimuli came without a break for limits.maxRunS, so each may be causing the next; look at the signal.");
        } else if (stimulus == null || stimulus.askedMa() != askedMa) {
            log.onRefused(askedMa, "This amplitude has not been loaded.");
        } else if (nowNs - notBeforeNs < lagNs) {
            log.onRefused(askedMa, "It is too soon for limits.maxRateHz or maxDutyCycle.");
        } else if (!train.admits(stimulus, nowNs, lagNs)) {
            log.onRefused(askedMa, "Close stimuli are a train, which must rest for limits.maxTrainS or maxDutyCycle.");
        } else if (sessionChargeUc + stimulus.doseUc() > prescription.limits().maxSessionChargeUc() * (1 + 1e-12)) {
            refuseAndDisarm(askedMa, "The session's charge has reached limits.maxSessionChargeUc.");
        } else {
            train.add(stimulus, nowNs, lagNs);
            lockOn.onGiven();
            fire(stimulus);
        }
    }

    /** One thread calls this every few hundredths of a second. It watches for silence, and loads the next stimulus. */
    public void service() {
        try {
            device.keepAlive();
            if (armed && !hasFreshData()) {
                disarm("The signal stopped.");
            }
            loadIfDue();
        } catch (IOException | RuntimeException e) {
            fault(Words.reason(e));
        }
    }

    private void fire(Approved stimulus) {
        // Counted first: if firing fails, the pulse may have gone out all the same.
        sessionChargeUc += stimulus.doseUc();
        try {
            device.fire();
            log.onGiven(stimulus, sessionChargeUc);
        } catch (IOException | RuntimeException e) {
            refuseAndDisarm(
                    stimulus.askedMa(),
                    "Firing failed, and the pulse may or may not have been given: " + Words.reason(e));
        }
        long firedNs = clockNs.getAsLong();
        notBeforeNs = firedNs + stimulus.leastIntervalNs();
        playingUntilNs = firedNs + stimulus.durationUs() * 1000 + stepNs;
    }

    private void loadIfDue() throws IOException {
        double wantedMa = nextMa;
        long arming;
        synchronized (this) {
            // A download interrupts whatever is playing.
            if (!armed
                    || wantedMa == 0
                    || (loaded != null && loaded.askedMa() == wantedMa)
                    || clockNs.getAsLong() - playingUntilNs < device.lastLagNs()) {
                return;
            }
            loaded = null;
            arming = armings;
        }
        Approved next = prescription.approve(wantedMa, device.capabilities());
        Approved confirmed = null;
        try {
            device.load(next.waveform());
            confirmed = next;
        } finally {
            keepOrEmpty(confirmed, arming);
        }
    }

    private synchronized void keepOrEmpty(@Nullable Approved confirmed, long arming) throws IOException {
        if (armed && arming == armings) {
            loaded = confirmed;
        } else {
            // The disarming's own stop may have overtaken this download, even one that seemed to fail.
            device.stop();
        }
    }

    private void refuseAndDisarm(double askedMa, String reason) {
        log.onRefused(askedMa, reason);
        disarm(reason);
    }

    /** Returns what the operator must be told besides. */
    private String emptyDevice() {
        try {
            device.stop();
            return "";
        } catch (IOException | RuntimeException e) {
            return " The stimulator could not be stopped; switch it off.";
        }
    }
}
