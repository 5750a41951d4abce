package org.cortiloop.decoders.eegnet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.lanes.Instructions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TrainedNetworkTest {
    static final NetworkShape SHAPE = new NetworkShape(3, 70, 21);
    private static final int TRIAL_SAMPLES = 300;

    /** Noise, in which class 1 has a rhythm on its middle channel. The last channel is a thousand times as large. */
    static List<Excerpt> trials(int count, double amplitude, long seed) {
        Random random = new Random(seed);
        List<Excerpt> trials = new ArrayList<>();
        for (int trial = 0; trial < count; trial++) {
            float[] signal = new float[3 * TRIAL_SAMPLES];
            double phase = 7 * random.nextDouble();
            for (int i = 0; i < signal.length; i++) {
                double rhythm = i / TRIAL_SAMPLES == 1 ? trial % 2 * amplitude * StrictMath.sin(0.7 * i + phase) : 0;
                signal[i] = (float) ((random.nextGaussian() + rhythm) * (i / TRIAL_SAMPLES == 2 ? 1000 : 1));
            }
            trials.add(Excerpt.whole(signal, 3, trial % 2));
        }
        return trials;
    }

    private static TrainedNetwork train(List<Excerpt> trials, NetworkRecipe recipe, long seed) {
        return TrainedNetwork.run(SHAPE, trials, recipe, seed, Instructions.best(), () -> {});
    }

    private static double accuracy(TrainedNetwork training, List<Excerpt> trials) {
        Network network = new Network(training.weights(), Instructions.best());
        return trials.stream()
                .mapToInt(trial ->
                        (network.logOdds(trial.signal(), 0, trial.perChannel()) > 0 ? 0 : 1) == trial.label() ? 1 : 0)
                .average()
                .orElseThrow();
    }

    @Test
    void learnsARhythmOfAnyPhaseAndNothingWhereThereIsNone() {
        NetworkRecipe recipe = new NetworkRecipe(40, 64, 0, 0.01, 0.5);

        assertThat(accuracy(train(trials(20, 1.5, 1), recipe, 1), trials(400, 1.5, 2)))
                .isGreaterThan(0.95);
        assertThat(accuracy(train(trials(20, 0, 1), recipe, 1), trials(400, 0, 2)))
                .isBetween(0.42, 0.58);
    }

    @Test
    void keepsTheEpochOfLowestValidationLoss() {
        List<Excerpt> noise = trials(4, 0, 1);
        TrainedNetwork longer = train(noise, new NetworkRecipe(40, 64, 4, 0.01, 0.5), 1);
        TrainedNetwork stopped = train(noise, new NetworkRecipe(longer.epoch(), 64, 4, 0.01, 0.5), 1);

        assertThat(longer.epoch()).isLessThan(40);
        assertThat(longer).usingRecursiveComparison().isEqualTo(stopped);
    }

    @Test
    void anotherSeedGivesOtherWeights() {
        NetworkRecipe recipe = new NetworkRecipe(1, 8, 0, 0.01, 0.5);

        assertThat(train(trials(4, 1, 1), recipe, 1).weights().temporal())
                .isNotEqualTo(train(trials(4, 1, 1), recipe, 2).weights().temporal());
    }

    @Test
    void noTrainingWindowSharesASampleWithValidationAndEveryOtherIsDrawn() {
        List<Excerpt> numbered = new ArrayList<>();
        for (int trial = 0; trial < 4; trial++) {
            float[] signal = new float[3 * TRIAL_SAMPLES];
            for (int t = 0; t < TRIAL_SAMPLES; t++) {
                signal[t] = trial * TRIAL_SAMPLES + t;
            }
            numbered.add(Excerpt.whole(signal, 3, trial % 2));
        }
        SplittableRandom random = new SplittableRandom(3);
        Split split = Split.of(numbered, SHAPE.samples(), 3, random);
        BitSet validation = new BitSet();
        split.validation()
                .forEach(window -> validation.set(
                        (int) window.signal()[window.from()], (int) window.signal()[window.to() - 1] + 1));
        BitSet free = new BitSet();
        IntStream.range(0, 4 * TRIAL_SAMPLES)
                .filter(at -> at % TRIAL_SAMPLES + 70 <= TRIAL_SAMPLES
                        && validation.get(at, at + 70).isEmpty())
                .forEach(free::set);

        Batch batch = new Batch(SHAPE, 8000);
        new Sampler(SHAPE, split.training(), new float[] {1, 1, 1}, 0, random).fill(batch);
        BitSet drawn = new BitSet();
        for (int window = 0; window < batch.size(); window++) {
            int first = (int) batch.signal[batch.start(window)];
            drawn.set(first);
            assertThat(batch.labels[window]).isEqualTo(window % 2).isEqualTo(first / TRIAL_SAMPLES % 2);
        }

        assertThat(validation.cardinality()).isEqualTo(6 * 70);
        assertThat(drawn).isEqualTo(free);
    }

    @Test
    void saysSoWhenValidationWouldTakeEverything() {
        assertThatThrownBy(() -> train(trials(4, 1, 1), NetworkRecipe.PAPER, 1))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("hold 8 separate windows");
    }

    @ParameterizedTest
    @ValueSource(ints = {16, 32, 64})
    void everyVectorWidthGivesTheScalarBitsAndDecidesWithoutAllocating(int bytes) throws Exception {
        Process other = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "--add-modules=jdk.incubator.vector",
                        "-XX:MaxVectorSize=" + bytes,
                        "-XX:+UseSerialGC",
                        "-Xbatch",
                        "-cp",
                        System.getProperty("java.class.path"),
                        OtherJvm.class.getName())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        try {
            assertThat(other.waitFor(120, TimeUnit.SECONDS)).isTrue();
            assertThat(new String(other.getInputStream().readAllBytes(), StandardCharsets.UTF_8).lines())
                    .endsWith(OtherJvm.digest(Instructions.SCALAR), "0");
        } finally {
            other.destroyForcibly();
        }
    }
}
