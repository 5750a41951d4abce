package org.cortiloop.drivers.simulated;

import org.cortiloop.drivers.amplifier.SignalSource;
import org.cortiloop.dsp.input.Setting;
import org.cortiloop.dsp.signal.ChannelLayout;

/**
 * The simulated patient, and the keys of the {@code simulated} driver.
 *
 * @param patient the name of a {@link PatientModel}
 * @param contacts 8 to a row, so that 64 and 96 give the usual grids
 * @param skill how strongly attempted movement changes the signal: 0 for not at all
 * @param artefactUvPerMa the peak of what the simulated stimulator adds to the signal
 * @param excitability multiplies a current before it evokes a response; 0 for no response
 * @param driftPerMinute the share of that by which it changes each minute
 * @param speed 1 for real time
 */
public record PatientSettings(
        @Setting(
                fallback = GridPatientModel.NAME,
                help = "Each responds to its own task: grid, spelling, reaching, steering or tremor.")
        String patient,

        @Setting(
                fallback = "64",
                min = 64,
                max = ChannelLayout.MAX_CHANNELS,
                help = "Of the grid, 8 to a row; the other patients have a montage of their own.")
        int contacts,

        @Setting(fallback = "1000", min = 100, max = 100_000, help = "The grid's sampling rate.")
        double rateHz,

        @Setting(
                fallback = "0.8",
                min = 0,
                max = 1,
                help = "How strongly the patient responds, from 0 for not at all to 1.")
        double skill,

        @Setting(fallback = "300", min = 0, max = 10_000, help = "The time from a cue to the response.")
        double reactionMs,

        @Setting(fallback = "50", min = 0, max = 1000, help = "The frequency of the hum in the signal.")
        double mainsHz,

        @Setting(
                fallback = "2000",
                min = 0,
                max = 1e6,
                label = "Artefact (µV per mA)",
                help = "What the simulated stimulator adds to the signal.")
        double artefactUvPerMa,

        @Setting(fallback = "1", min = 0, max = 100, help = "Multiplies a current before it evokes a response.")
        double excitability,

        @Setting(fallback = "0", min = -10, max = 10, help = "The share by which the excitability changes each minute.")
        double driftPerMinute,

        @Setting(fallback = "1", help = "Another seed gives another patient.")
        long seed,

        @Setting(fallback = "1", min = 1, max = 100, help = "1 is real time, and 4 is four times as fast.")
        double speed,

        @Setting(fallback = "{}") TroubleSettings trouble,

        @Setting(
                fallback = "0",
                min = 0,
                max = 1,
                help = "How strongly the mere sight of the opening hand acts like an attempt to move.")
        double handResponse) {
    public PatientSettings {
        patient = PatientModel.named(patient).name();
    }

    public static PatientSettings of(int contacts, double skill, long seed) {
        return new PatientSettings(
                GridPatientModel.NAME, contacts, 1000, skill, 300, 50, 2000, 1, 0, seed, 1, TroubleSettings.NONE, 0);
    }

    public PatientSettings at(double otherRateHz) {
        return with(patient, otherRateHz, driftPerMinute, seed, trouble);
    }

    public PatientSettings drifting(double perMinute) {
        return with(patient, rateHz, perMinute, seed, trouble);
    }

    /** The same keys for another {@link PatientModel}. */
    public PatientSettings as(String otherPatient) {
        return with(otherPatient, rateHz, driftPerMinute, seed, trouble);
    }

    public PatientSettings seeded(long otherSeed) {
        return with(patient, rateHz, driftPerMinute, otherSeed, trouble);
    }

    public PatientSettings troubled(TroubleSettings otherTrouble) {
        return with(patient, rateHz, driftPerMinute, seed, otherTrouble);
    }

    private PatientSettings with(String who, double hz, double drift, long newSeed, TroubleSettings ill) {
        return new PatientSettings(
                who,
                contacts,
                hz,
                skill,
                reactionMs,
                mainsHz,
                artefactUvPerMa,
                excitability,
                drift,
                newSeed,
                speed,
                ill,
                handResponse);
    }

    public ChannelLayout layout() {
        return PatientModel.named(patient).layout(this);
    }

    public SignalSource create() {
        SignalSource healthy = PatientModel.named(patient).create(this);
        return trouble.kind() == TroubleSettings.Kind.NONE ? healthy : new TroubledPatient(healthy, this);
    }
}
