package org.cortiloop.decoders.eegnet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cortiloop.dsp.lanes.Instructions;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Compares with what benchmarks/scripts/eegnet_reference.py found with PyTorch, in double precision. */
class PyTorchAgreementTest {
    private static final int WINDOWS = 4;
    private long state = 1;

    static Stream<Arguments> cases() throws IOException {
        JsonNode cases = new ObjectMapper()
                .readTree(PyTorchAgreementTest.class.getResource("pytorch.json").openStream())
                .get("cases");
        return Stream.of(Instructions.values())
                .flatMap(instructions -> Stream.of(0, 1).map(i -> Arguments.of(instructions, i, cases)));
    }

    @ParameterizedTest(name = "{0}, case {1}")
    @MethodSource("cases")
    void outputsGradientsAndFiveStepsOfAdamAgree(Instructions instructions, int index, JsonNode cases) {
        JsonNode expected = cases.get(index);
        NetworkShape shape = new NetworkShape(
                expected.get("channels").asInt(),
                expected.get("samples").asInt(),
                expected.get("kernel").asInt());
        Weights weights = weights(shape);
        Backpropagation network = new Backpropagation(weights, WINDOWS, instructions);
        fill(network, shape, expected.get("amplitude").asDouble());
        assertClose("log-odds", logOdds(weights, network.batch, instructions), expected.get("logOdds"));

        Adam adam = new Adam(weights, network.gradient);
        float[] losses = new float[5];
        for (int step = 0; step < losses.length; step++) {
            losses[step] = (float) network.run();
            for (int part = 0; step == 0 && part < expected.get("gradients").size(); part++) {
                assertClose(
                        "gradient " + part,
                        network.gradient.trainable().get(part),
                        expected.get("gradients").get(part));
            }
            adam.step(0.01);
        }

        assertClose("losses", losses, expected.get("losses"));
        for (int i = 0; i < 3; i++) {
            assertClose(
                    "mean " + i,
                    weights.norms().get(i).mean(),
                    expected.get("statistics").get(2 * i));
            assertClose(
                    "variance " + i,
                    weights.norms().get(i).variance(),
                    expected.get("statistics").get(2 * i + 1));
        }
        assertClose("trained log-odds", logOdds(weights, network.batch, instructions), expected.get("trainedLogOdds"));
    }

    /** Lawhern et al.'s table 3, and the size for the DSI-7. */
    @ParameterizedTest
    @CsvSource({"64, 128, 2258", "64, 192, 2322", "6, 300, 1490"})
    void hasThePublishedNumberOfParameters(int channels, int samples, int parameters) {
        assertThat(Weights.zero(new NetworkShape(channels, samples, 64)).parameters())
                .isEqualTo(parameters);
    }

    /** To a share of the largest value. The floor is for the first shift's gradient, which is zero but for rounding. */
    private static void assertClose(String what, float[] actual, JsonNode expected) {
        assertThat(actual).as(what).hasSize(expected.size());
        double largest = IntStream.range(0, actual.length)
                .mapToDouble(i -> Math.abs(expected.get(i).asDouble()))
                .max()
                .orElseThrow();
        for (int i = 0; i < actual.length; i++) {
            assertThat((double) actual[i])
                    .as("%s at %d", what, i)
                    .isCloseTo(expected.get(i).asDouble(), within(1e-4 * largest + 1e-12));
        }
    }

    private static float[] logOdds(Weights weights, Batch batch, Instructions instructions) {
        Network network = new Network(weights, instructions);
        float[] logOdds = new float[WINDOWS];
        for (int window = 0; window < WINDOWS; window++) {
            logOdds[window] = (float) network.logOdds(batch.signal, batch.start(window), batch.perChannel);
        }
        return logOdds;
    }

    private Weights weights(NetworkShape shape) {
        Weights weights = Weights.zero(shape);
        Arrays.fill(weights.inputScale(), 1);
        weights.trainable().forEach(part -> draw(part, 0, part.length, 0.5, 0));
        for (Weights.Norm norm : weights.norms()) {
            draw(norm.mean(), 0, norm.mean().length, 0.25, 0);
            draw(norm.variance(), 0, norm.variance().length, 0.5, 0.75);
        }
        return weights;
    }

    private void fill(Backpropagation network, NetworkShape shape, double amplitude) {
        Batch batch = network.batch;
        for (int window = 0; window < WINDOWS; window++) {
            for (int channel = 0; channel < shape.channels(); channel++) {
                draw(
                        batch.signal,
                        batch.start(window) + channel * batch.perChannel,
                        shape.samples(),
                        amplitude,
                        0.25 * amplitude);
            }
            batch.labels[window] = window % 2;
            for (float[] mask : List.of(network.passes[window].firstMask, network.passes[window].secondMask)) {
                for (int i = 0; i < mask.length; i++) {
                    mask[i] *= (window * mask.length + i) % 3 > 0 ? 1.5f : 0;
                }
            }
        }
    }

    private void draw(float[] target, int at, int count, double scale, double offset) {
        for (int i = 0; i < count; i++) {
            state = state * 48271 % Integer.MAX_VALUE;
            target[at + i] = (float) (scale * (state % 2001 - 1000) / 1000 + offset);
        }
    }
}
