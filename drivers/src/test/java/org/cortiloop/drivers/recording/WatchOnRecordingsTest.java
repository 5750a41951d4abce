package org.cortiloop.drivers.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cortiloop.dsp.watch.Traces.sine;
import static org.cortiloop.dsp.watch.Traces.spikes;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.dsp.testing.Prerequisites;
import org.cortiloop.dsp.watch.SignalTrouble;
import org.cortiloop.dsp.watch.Traces;
import org.cortiloop.dsp.watch.TroubleWatch;
import org.cortiloop.dsp.watch.Watched;
import org.cortiloop.dsp.watch.Watched.Alarm;
import org.junit.jupiter.api.Test;

/** The watch on real recordings, as they are and with simulated troubles laid over them. */
class WatchOnRecordingsTest {
    private static final double ONSET_S = 20.1, END_S = 60;

    private record Loaded(Traces traces, List<Marker> markers) {
        Watched watching(int from, int to) {
            return new Watched(traces.frames(), traces.channels(), traces.rateHz(), Watched.range(from, to));
        }

        /** Tells the watch of each rest, from 1 s after its marker. */
        Watched withRests(Watched run, String rest) {
            for (Marker marker : markers) {
                double startS = marker.sample() / traces.rateHz();
                double lengthS = marker.durationSamples() / traces.rateHz();
                if (marker.matches(rest) && lengthS > 1) {
                    run.at(startS + 1, watch -> watch.setResting(true));
                    run.at(startS + lengthS, watch -> watch.setResting(false));
                }
            }
            return run.toEnd();
        }
    }

    @Test
    void theGridCollapsesBeforeTheClinicalMarker() throws IOException {
        Watched run = load("intracranial/grid_seizure.edf").watching(0, 76).toEnd();
        assertThat(run.alarms.get(0).trouble()).isEqualTo(SignalTrouble.COLLAPSE);
        assertThat(run.alarms.get(0).atS()).isBetween(6.0, 10.2);
        assertThat(run.isRinging()).isTrue();
    }

    @Test
    void findsMostBonnSeizuresAndNothingBetweenThem() throws IOException {
        Loaded pairs = load("intracranial/bonn_pairs.vhdr");
        List<Double> delaysS = new ArrayList<>();
        for (int pair = 0; pair < 25; pair++) {
            pairs.watching(pair, pair + 1).toEnd().alarms.stream()
                    .limit(1)
                    .forEach(alarm -> delaysS.add(alarm.atS() - 23.6));
        }
        assertThat(delaysS).allMatch(delayS -> delayS > 0);
        assertThat(delaysS).filteredOn(delayS -> delayS <= 5).hasSizeGreaterThanOrEqualTo(21);
    }

    @Test
    void movementDoesNotRing() throws IOException {
        Loaded fingers = load("intracranial/fingers_run1.vhdr");
        List<Alarm> alarms = new ArrayList<>(fingers.withRests(fingers.watching(0, 3), "rest").alarms);
        for (Loaded scalp : loadAll("motor", ".edf", 14)) {
            alarms.addAll(scalp.withRests(scalp.watching(0, 64), "T0").alarms);
        }
        assertThat(alarms).hasSizeLessThanOrEqualTo(1);
    }

    @Test
    void pulsesThatEvokeNothingDoNotRingAndAreSeldomWithheld() throws IOException {
        Loaded fingers = load("intracranial/fingers_run1.vhdr");
        Traces traces = fingers.traces();
        double lengthS = traces.frames().length / (traces.channels() * traces.rateHz());
        Watched run = fingers.watching(0, 3);
        for (double s = 5; s < lengthS; s += 2.1) {
            run.at(s, watch -> watch.blank(20));
        }
        assertThat(run.toEnd().alarms).isEmpty();
        assertThat(run.suspectS).isLessThan(0.05 * lengthS);
    }

    @Test
    void theSpellersStartUpSwingDoesNotRing() throws IOException {
        for (Loaded speller : loadAll("p300", ".vhdr", 6)) {
            assertThat(speller.watching(0, 8).toEnd().alarms).isEmpty();
        }
    }

    @Test
    void responsesToSinglePulsesDoNotRing() throws IOException {
        Loaded sweeps = load("intracranial/ccep_sweeps.vhdr");
        Watched run = sweeps.watching(0, 1);
        for (Marker marker : sweeps.markers()) {
            double atS = marker.sample() / sweeps.traces().rateHz();
            if (marker.matches("pulse")) {
                run.at(atS - 1.5, TroubleWatch::restart).at(atS, watch -> watch.blank(16));
            } else if (marker.description().startsWith("Fig")) {
                // Another contact begins here.
                run.at(atS, TroubleWatch::relearn);
            }
        }
        assertThat(run.toEnd().alarms).isEmpty();
    }

    @Test
    void tensOfVoltsAreAWrongScale() throws IOException {
        Loaded grip = load("intracranial/bids_gripforce/sub-testsub/ses-EphysMedOff/ieeg/"
                + "sub-testsub_ses-EphysMedOff_task-gripforce_run-0_ieeg.vhdr");
        assertThat(grip.watching(0, 9).toEnd().alarms).singleElement().satisfies(alarm -> {
            assertThat(alarm.trouble()).isEqualTo(SignalTrouble.SCALE);
            assertThat(alarm.channels()).isEqualTo(Watched.range(0, 9));
        });
    }

    @Test
    void troublesAreSuspectWithinTwoSecondsAndRingWithinFive() throws IOException {
        Traces cortex = cortex();
        Random random = new Random(1);
        assertFound(SignalTrouble.SURGE, cortex.add(ONSET_S, ONSET_S + 2, s -> 600 * spikes(5, s)));
        assertFound(SignalTrouble.SURGE, cortex.add(ONSET_S, END_S, s -> 700 * spikes(3, s) + 300 * sine(3, s)));
        assertFound(SignalTrouble.SURGE, cortex.add(ONSET_S, END_S, s -> 800 * sine(10, s)));
        assertFound(
                SignalTrouble.MUSCLE, cortex.add(ONSET_S, END_S, s -> s % 0.75 < 0.3 ? 80 * random.nextGaussian() : 0));
        assertFound(SignalTrouble.COLLAPSE, cortex.change(ONSET_S, END_S, 3, (s, uv) -> uv / 5 + 10 * sine(25, s)));
        assertFound(SignalTrouble.SILENCE, cortex.change(ONSET_S, END_S, 1, (s, uv) -> 3 * random.nextGaussian()));
        assertFound(SignalTrouble.HUM, cortex.add(ONSET_S, END_S, s -> 2000 * sine(60, s) + 300 * sine(180, s)));
        assertFound(SignalTrouble.REPEATED, cortex.repeat(ONSET_S, 40));
        assertFound(SignalTrouble.HELD, cortex.hold(ONSET_S, 0.08, 1, 3));
    }

    @Test
    void aFastOnsetOnOneContactRingsAfterTheNextRest() throws IOException {
        Watched run = cortex().change(ONSET_S, END_S, 1, (s, uv) -> 0.4 * uv + 20 * sine(80, s))
                .watched();
        assertThat(run.at(25, watch -> watch.setResting(true)).alarms).isEmpty();
        run.at(27, watch -> watch.setResting(false)).until(27.3);
        assertThat(run.watch.alarmed(SignalTrouble.UNRECOVERED)).isEqualTo(Watched.range(0, 1));
        assertThat(run.toEnd().isRinging()).isTrue();
    }

    @Test
    void ordinaryEventsDoNotRing() throws IOException {
        Traces cortex = cortex();
        Traces scalp = load("motor/S001R01.edf").traces();
        assertQuiet(scalp.add(ONSET_S, END_S, s -> 60 * sine(9.5, s)));
        assertQuiet(scalp.add(ONSET_S, END_S, s -> s % 2 < 0.3 ? 200 * sine(1 / 0.6, s % 2) : 0));
        assertQuiet(cortex.add(ONSET_S, END_S, s -> 1000 * spikes(0.9, s)));
        assertQuiet(cortex.add(0, END_S, s -> 500 * sine(50.1, s) + 50 * sine(150.3, s)));
    }

    @Test
    void coarseAndOversampledSignalIsNeitherHeldNorRepeated() throws IOException {
        Traces cortex = cortex();
        assertQuiet(cortex.change(0, END_S, 3, (s, uv) -> 20 * Math.rint(uv / 20)));
        assertQuiet(cortex.hold(0, 0.007, 0.0081, 3));
        assertQuiet(load("motor/S001R01.edf").traces().change(0, 61, 64, (s, uv) -> 8 * Math.rint(uv / 8)));
    }

    private static void assertFound(SignalTrouble trouble, Traces traces) {
        Watched run = traces.watched().until(ONSET_S + 5);
        assertThat(run.firstSuspectS).as("%s suspect", trouble).isBetween(ONSET_S, ONSET_S + 2);
        assertThat(run.alarms).extracting(Alarm::trouble).contains(trouble);
    }

    private static void assertQuiet(Traces traces) {
        assertThat(traces.watched().toEnd().alarms).isEmpty();
    }

    /** The first minute of the three contacts, without the glove. */
    private static Traces cortex() throws IOException {
        Traces all = load("intracranial/fingers_run1.vhdr").traces();
        float[] frames = new float[((int) (END_S * all.rateHz())) * 3];
        for (int t = 0; t < frames.length / 3; t++) {
            System.arraycopy(all.frames(), t * all.channels(), frames, t * 3, 3);
        }
        return new Traces(frames, 3, all.rateHz());
    }

    private static List<Loaded> loadAll(String folder, String ending, int count) throws IOException {
        List<Loaded> all = new ArrayList<>();
        try (Stream<Path> files = Files.list(Prerequisites.shared("data/" + folder))) {
            for (Path file :
                    files.filter(each -> each.toString().endsWith(ending)).toList()) {
                all.add(load(folder + "/" + file.getFileName()));
            }
        }
        assertThat(all).hasSize(count);
        return all;
    }

    private static Loaded load(String name) throws IOException {
        try (Recording recording = Recordings.open(Prerequisites.shared("data/" + name))) {
            Traces traces = new Traces(
                    Frames.all(recording),
                    recording.layout().count(),
                    recording.layout().rateHz());
            return new Loaded(traces, recording.markers());
        }
    }
}
