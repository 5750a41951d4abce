package org.cortiloop.server.engine.trials;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.Recordings;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.dsp.statistics.Descriptive;
import org.cortiloop.dsp.testing.Prerequisites;
import org.cortiloop.server.testing.Signals;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SelfPacedTest {
    private static final String GRIP = "data/intracranial/bids_gripforce/sub-testsub/ses-EphysMedOff/ieeg/"
            + "sub-testsub_ses-EphysMedOff_task-gripforce_run-0_ieeg.vhdr";

    @TempDir
    Path folder;

    @Test
    void findsTheMovementsThatTheGloveRecordingMarks() throws IOException {
        try (Recording fingers = Recordings.open(Prerequisites.shared("data/intracranial/fingers_run1.vhdr"))) {
            SelfPaced paced = SelfPaced.of(fingers, List.of("thumb", "INDEX", "MIDDLE", "RING", "LIT*"), note -> {});
            List<Marker> own = moves(fingers);
            List<Marker> found = moves(paced);
            BitSet differing = samplesOf(own);
            differing.xor(samplesOf(found));
            double[] onsetErrorsMs = own.stream()
                    .mapToDouble(one -> found.stream()
                            .mapToLong(other -> Math.abs(other.sample() - one.sample()))
                            .min()
                            .orElseThrow())
                    .toArray();

            assertThat(found.size()).isCloseTo(own.size(), within(4));
            assertThat((double) differing.cardinality() / (double) fingers.sampleCount())
                    .isLessThan(0.05);
            assertThat(Descriptive.median(onsetErrorsMs)).isLessThan(50);
            assertThat(paced.markers()).anyMatch(marker -> marker.matches("cue"));
        }
    }

    @Test
    void findsThreeGripsAndKeepsTheirChannelFromTheDecoder() throws IOException {
        try (Recording grip = Recordings.open(Prerequisites.shared(GRIP))) {
            SelfPaced paced = SelfPaced.of(grip, List.of("MOV_RIGHT"), note -> {});

            // Read from a plot of the force.
            assertMoves(paced, 0.15, 3.1, 3.95, 10.15, 11.05, 14.9, 16.05);
            assertThat(paced.layout().brainChannels().get(9)).isFalse();
            assertThatThrownBy(() -> SelfPaced.requireApart(paced, IntStream.of(3, 9)))
                    .hasMessageContaining("would read MOV_RIGHT,");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "1, 0, 0, 0.002",
        "-1, 0, 0, 0.002",
        "0.0001, 0.05, 0, 0.002",
        "-3000, 100000, 0.02, 0.002",
        "1, 0, 0, 0"
    })
    void aHeldGripIsOneMovementWhateverTheSignUnitOffsetAndDrift(
            double gain, double offset, double driftPerS, double noise) throws IOException {
        Random random = new Random(1);
        SelfPaced paced = of(s -> offset
                + gain
                        * (effortAt(s)
                                + driftPerS * s
                                + noise * (random.nextGaussian() + 20 * Math.sin(2 * Math.PI * 60 * s))));

        assertMoves(paced, 0.1, 3, 9, 13, 19, 23, 29);
    }

    @Test
    void aMuscleIsJudgedByItsLevel() throws IOException {
        Random random = new Random(2);
        SelfPaced paced = of(s -> 500 + 80 * Math.sin(s) + (4 + 60 * effortAt(s)) * random.nextGaussian());

        assertMoves(paced, 0.12, 3, 9, 13, 19, 23, 29);
    }

    @Test
    void noiseAndFlickerAreNoMovement() {
        Random random = new Random(3);
        for (DoubleUnaryOperator still : List.<DoubleUnaryOperator>of(
                s -> random.nextGaussian(),
                s -> 7,
                s -> Double.NaN,
                s -> Math.rint(0.3 * Math.sin(s) + 0.1 * random.nextGaussian()))) {
            assertThatThrownBy(() -> of(still)).hasMessageContaining("Movement cannot be told from rest on Sensor");
        }
    }

    /** From 3 s on, 6 s of effort in every 10, with ramps of 0.3 s. */
    private static double effortAt(double seconds) {
        double into = (seconds + 7) % 10;
        return Math.max(0, Math.min(1, Math.min(into, 6 - into) / 0.3));
    }

    private SelfPaced of(DoubleUnaryOperator valueAtS) throws IOException {
        float[] values = new float[32_000];
        IntStream.range(0, values.length).forEach(t -> values[t] = (float) valueAtS.applyAsDouble(t / 1000.0));
        Path file = Files.createTempDirectory(folder, "take").resolve("a.vhdr");
        try (Recording recording = Recordings.open(
                Signals.write(file, ChannelLayout.ofVoltages(List.of("Sensor"), 1000), values, List.of()))) {
            return SelfPaced.of(recording, List.of("Sensor"), note -> {});
        }
    }

    private static void assertMoves(SelfPaced paced, double slackS, double... edgesS) {
        assertThat(moves(paced).stream()
                        .flatMapToDouble(move -> DoubleStream.of(
                                (double) move.sample() / 1000,
                                (double) (move.sample() + move.durationSamples()) / 1000))
                        .toArray())
                .containsExactly(edgesS, within(slackS));
    }

    private static List<Marker> moves(Recording recording) {
        return recording.markers().stream()
                .filter(marker -> marker.matches("move"))
                .toList();
    }

    private static BitSet samplesOf(List<Marker> markers) {
        BitSet samples = new BitSet();
        markers.forEach(one -> samples.set((int) one.sample(), (int) (one.sample() + one.durationSamples())));
        return samples;
    }
}
