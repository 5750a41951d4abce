package org.cortiloop.feedback.guard;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Setting;
import org.cortiloop.dsp.input.Words;
import org.jspecify.annotations.Nullable;

/**
 * The protocol's {@code stimulation.limits}. The maxima of the keys are the ceilings, which nothing can pass.
 *
 * @param maxRateHz of pulses, within a train and from one stimulus to the next
 * @param maxSessionChargeUc the charge of one phase, summed over all pulses of the session
 * @param maxTrainS required for a train; it also bounds stimuli that come close together
 * @param maxDutyCycle the share of time that stimuli may take up; required for a train
 * @param maxDataAgeMs how late a step may be, or how long overdue
 * @param maxRunS how long the signal may ask for stimuli without a break
 */
public record Limits(
        @Setting(min = 1e-4, max = CEILING_MA, help = "No pulse may have more current.")
        double maxAmplitudeMa,

        @Setting(
                min = 1e-3,
                max = CEILING_HZ,
                help = "No pulses may follow each other faster, within a train or between stimuli.")
        double maxRateHz,

        @Setting(min = 1e-6, max = 1e9, help = "The most charge of one phase, summed over all pulses of the session.")
        double maxSessionChargeUc,

        @Setting(
                fallback = "30",
                min = 1e-3,
                max = CEILING_DENSITY,
                label = "Max charge density (µC/cm²)",
                help = "The most charge of one phase over the electrode's area.")
        double maxDensityUcPerCm2,

        @Setting(
                fallback = "1.5",
                min = -10,
                max = CEILING_K,
                label = "Max Shannon k",
                help = "Bounds charge and density together; tissue damage was seen above 1.85.")
        double maxShannonK,

        @Setting(min = 1e-4, max = CEILING_TRAIN_S, help = "The longest train; needed for trains.") @Nullable
        Double maxTrainS,

        @Setting(min = 1e-6, max = 1, help = "The share of time that stimuli may take up; needed for trains.") @Nullable
        Double maxDutyCycle,

        @Setting(
                fallback = "500",
                min = 20,
                max = 2000,
                help = "Signal that is later than this disarms the stimulator.")
        double maxDataAgeMs,

        @Setting(
                fallback = "10",
                min = 1,
                max = CEILING_RUN_S,
                help = "A signal that asks for stimuli without a break for this long disarms the stimulator.")
        double maxRunS) {
    /** Fewer stimuli are no run, however long they take. */
    public static final int FEWEST_IN_RUN = 10;

    public static final double DEFAULT_DENSITY = 30;
    public static final double DEFAULT_K = 1.5;
    /** Shannon's boundary of tissue damage. */
    public static final double DAMAGE_K = 1.85;

    static final double CEILING_MA = 16, CEILING_HZ = 1000, CEILING_TRAIN_S = 10, CEILING_RUN_S = 3600;
    /** About what short clinical mapping has used (Gordon and others, 1990). */
    static final double CEILING_DENSITY = 60, CEILING_K = 2.4;

    static final double SINGLE_PULSE_DUTY_CYCLE = 0.05;
    /** For close single pulses in a protocol that names no limits for trains. */
    private static final double UNSTATED_TRAIN_S = 1, UNSTATED_TRAIN_DUTY_CYCLE = 0.5;

    private static final double DEFAULT_RUN_S = 10;

    public Limits {
        // Also here, since a program can build this record without a protocol file. NaN fails each comparison.
        double[][] valuesAndCeilings = {
            {maxAmplitudeMa, CEILING_MA},
            {maxRateHz, CEILING_HZ},
            {maxSessionChargeUc, 1e9},
            {maxDensityUcPerCm2, CEILING_DENSITY},
            {maxShannonK, CEILING_K},
            {Objects.requireNonNullElse(maxTrainS, 0.0), CEILING_TRAIN_S},
            {Objects.requireNonNullElse(maxDutyCycle, 0.0), 1},
            {maxDataAgeMs, 2000},
            {maxRunS, CEILING_RUN_S}
        };
        if (!Arrays.stream(valuesAndCeilings).allMatch(pair -> pair[0] <= pair[1]) || !(maxRateHz > 0)) {
            throw InputException.forKey(
                    "stimulation.limits",
                    "A limit in stimulation.limits is above its ceiling; docs/safety.md lists those.");
        }
    }

    public double longestTrainS() {
        return Objects.requireNonNullElse(maxTrainS, UNSTATED_TRAIN_S);
    }

    /** A train's length over the least time from its start to the next stimulus. */
    public double trainDutyCycle() {
        return Objects.requireNonNullElse(maxDutyCycle, UNSTATED_TRAIN_DUTY_CYCLE);
    }

    /** A sentence for each limit that is set above its default. */
    public List<String> raised() {
        List<String> raised = new ArrayList<>();
        if (maxDensityUcPerCm2 > DEFAULT_DENSITY) {
            raised.add(
                    "maxDensityUcPerCm2 is raised to " + Words.number(maxDensityUcPerCm2) + " from its default of 30.");
        }
        if (maxShannonK > DEFAULT_K) {
            raised.add("maxShannonK is raised to " + Words.number(maxShannonK) + " from its default of 1.5.");
        }
        if (maxRunS > DEFAULT_RUN_S) {
            raised.add("maxRunS is raised to " + Words.number(maxRunS) + " from its default of 10.");
        }
        return raised;
    }
}
