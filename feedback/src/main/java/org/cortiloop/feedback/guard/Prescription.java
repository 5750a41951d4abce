package org.cortiloop.feedback.guard;

import java.util.Objects;
import org.cortiloop.drivers.stimulator.Capabilities;
import org.cortiloop.drivers.stimulator.Waveform;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;

/** Checks stimuli against the limits. It measures the steps that the device will play, not the numbers they came from. */
public record Prescription(Electrode electrode, Pulse pulse, Limits limits) {
    /** Shannon's rule fails below this area, where damage begins at a fixed charge instead. */
    private static final double MICROELECTRODE_CM2 = 3e-4, MICROELECTRODE_UC = 0.004;

    /** Single pulses at 5 Hz stay single, with room for jitter. */
    private static final double TRAIN_BREAK_S = 0.18;

    private static final double TRAIN_BREAK_PERIODS = 1.5;
    private static final double UC_PER_NA_US = 1e-9;
    /** Lets a value that equals its limit pass, whatever the last bit says. */
    private static final double ROUNDING = 1 + 1e-12;

    /** Throws {@link InputException}, naming the limit, the value and the highest amplitude allowed. */
    public Approved approve(double askedMa, Capabilities device) {
        require(askedMa > 0, "An amplitude must be above 0");
        require(electrode.output() <= device.outputs(), "The stimulator has only " + device.outputs() + " outputs");
        atMost(askedMa, "mA", "amplitude", "limits.maxAmplitudeMa", limits.maxAmplitudeMa(), device);
        atMost(askedMa, "mA", "amplitude", "the stimulator's range", device.rangeNa() / 1e6, device);
        atMost(askedMa, "mA", "amplitude", "pulse.amplitudeMa", pulse.amplitudeMa(), device);
        return approve(askedMa, pulse.render(askedMa, device), device);
    }

    Approved approve(double askedMa, Waveform waveform, Capabilities device) {
        long netCharge = 0;
        long largestCharge = 0;
        long allCharge = 0;
        long atUs = 0;
        long lastOnsetUs = -1;
        long shortestPeriodUs = Long.MAX_VALUE;
        int lastCurrentNa = 1;
        for (Waveform.Step step : waveform.steps()) {
            if (step.durationUs() <= 0) {
                throw InputException.forKey(
                        "stimulation.pulse.trainHz",
                        "The pulses of this train touch or overlap; lower stimulation.pulse.trainHz.");
            }
            if (step.durationUs() % device.timeStepUs() != 0) {
                throw InputException.forKey(
                        "stimulation.pulse.phaseUs",
                        "stimulation.pulse.phaseUs and gapUs must be multiples of the stimulator's "
                                + device.timeStepUs() + " us.");
            }
            if (netCharge == 0 && step.currentNa() != 0) {
                shortestPeriodUs = lastOnsetUs < 0 ? shortestPeriodUs : Math.min(shortestPeriodUs, atUs - lastOnsetUs);
                lastOnsetUs = atUs;
            }
            netCharge += step.currentNa() * step.durationUs();
            largestCharge = Math.max(largestCharge, Math.abs(netCharge));
            allCharge += Math.abs(step.currentNa() * step.durationUs());
            atUs += step.durationUs();
            lastCurrentNa = step.currentNa();
        }
        require(netCharge == 0 && lastCurrentNa == 0, "The waveform does not end at 0 with its charge balanced");
        require(
                largestCharge > 0,
                "The amplitude is below the stimulator's smallest step of " + Words.number(device.resolutionNa() / 1e6)
                        + " mA");
        double chargeUc = (double) largestCharge * UC_PER_NA_US;
        double density = chargeUc / electrode.areaCm2();
        double shannonK = StrictMath.log10(chargeUc * density);
        double doseUc = (double) allCharge / 2 * UC_PER_NA_US;
        atMost(density, "uC/cm2", "charge density", "limits.maxDensityUcPerCm2", limits.maxDensityUcPerCm2(), device);
        atMost(shannonK, "", "Shannon k", "limits.maxShannonK", limits.maxShannonK(), device);
        atMost(chargeUc, "uC", "charge per phase", "the limit for a microelectrode", highestMicroChargeUc(), device);
        require(
                doseUc <= limits.maxSessionChargeUc() * ROUNDING,
                "One stimulus has " + Words.number(doseUc) + " uC, more than limits.maxSessionChargeUc");
        return new Approved(
                askedMa,
                waveform,
                waveform.peakMa(),
                atUs,
                chargeUc,
                density,
                shannonK,
                doseUc,
                leastIntervalNs(atUs, lastOnsetUs, shortestPeriodUs));
    }

    /** The most that every limit allows, at a step of the device. */
    public double highestMa(Capabilities device) {
        double byK = Math.sqrt(StrictMath.pow(10, limits.maxShannonK()) * electrode.areaCm2());
        double chargeUc =
                Math.min(Math.min(limits.maxDensityUcPerCm2() * electrode.areaCm2(), byK), highestMicroChargeUc());
        double highestNa = Math.min(
                Math.min(chargeUc / pulse.phaseUs() / UC_PER_NA_US, limits.maxAmplitudeMa() * 1e6), device.rangeNa());
        return Math.floor(highestNa * ROUNDING / device.resolutionNa()) * device.resolutionNa() / 1e6;
    }

    /** Stimuli with a shorter pause between them are one train. A slow train needs a pause that stands out from its own. */
    public double trainBreakS() {
        Double trainHz = pulse.trainHz();
        return trainHz == null ? TRAIN_BREAK_S : Math.max(TRAIN_BREAK_S, TRAIN_BREAK_PERIODS / trainHz);
    }

    private long leastIntervalNs(long durationUs, long lastOnsetUs, long shortestPeriodUs) {
        if (shortestPeriodUs != Long.MAX_VALUE) {
            Double maxTrainS = limits.maxTrainS();
            if (maxTrainS == null || limits.maxDutyCycle() == null) {
                throw InputException.forKey(
                        "stimulation.limits.maxTrainS", "A train needs stimulation.limits.maxTrainS and maxDutyCycle.");
            }
            require(
                    1e6 / (double) shortestPeriodUs <= limits.maxRateHz() * ROUNDING,
                    "The train's rate of " + Words.number(1e6 / (double) shortestPeriodUs)
                            + " Hz is above limits.maxRateHz (" + Words.number(limits.maxRateHz()) + ")");
            require(
                    (double) durationUs / 1e6 <= maxTrainS,
                    "The train's length of " + Words.number((double) durationUs / 1e6)
                            + " s is above limits.maxTrainS (" + Words.number(maxTrainS) + ")");
        }
        double byRateUs = (double) lastOnsetUs + 1e6 / limits.maxRateHz();
        double byDutyUs = (double) durationUs
                / Math.max(1e-6, Objects.requireNonNullElse(limits.maxDutyCycle(), Limits.SINGLE_PULSE_DUTY_CYCLE));
        return (long) Math.ceil(Math.max(byRateUs, byDutyUs) * 1000);
    }

    private double highestMicroChargeUc() {
        return electrode.areaCm2() < MICROELECTRODE_CM2 ? MICROELECTRODE_UC : Double.POSITIVE_INFINITY;
    }

    private void atMost(double value, String unit, String what, String limitName, double limit, Capabilities device) {
        if (!(value <= limit + Math.abs(limit) * (ROUNDING - 1))) {
            throw InputException.forKey(
                    "stimulation.pulse.amplitudeMa",
                    "The " + what + " of "
                            + (Words.number(Math.rint(value * 1e4) / 1e4) + " " + unit).strip() + " is above "
                            + limitName
                            + " (" + Words.number(limit) + "); the highest amplitude that the limits allow is "
                            + Words.number(highestMa(device)) + " mA.");
        }
    }

    private static void require(boolean condition, String sentence) {
        if (!condition) {
            throw new InputException(sentence + ".");
        }
    }
}
