package org.cortiloop.server.training.speller;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.Recordings;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.dsp.testing.Prerequisites;
import org.cortiloop.server.testing.Cli;
import org.cortiloop.server.testing.Signals;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** A real run of the speller, with its markers written otherwise or a channel gone bad since training. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class OddRecordingsTest {
    private static final int CHANNELS = 8, P4 = 4;

    private Path folder;
    private Path model;
    private Path test;
    private JsonNode clean;
    private int copies;

    @BeforeAll
    void train(@TempDir Path temporary) {
        folder = temporary;
        model = folder.resolve("model.json");
        test = Prerequisites.shared("data/p300/s08_test.vhdr");
        Cli.json("train", "p300", Prerequisites.shared("data/p300/s08_train.vhdr"), "--model", model);
        clean = Cli.json("evaluate", model, test);
    }

    @Test
    void aTargetMarkerThatOutlastsTheNextOnsetMarksOneFlash() throws IOException {
        Cli.Result result =
                evaluate(one -> Stream.of(new Marker(one.sample(), 26, one.type(), one.description())), uv -> uv);

        assertThat(result.json()).isEqualTo(clean);
        assertThat(result.err()).isEmpty();
    }

    @Test
    void aFlashThatIsMarkedTwiceCountsOnce() throws IOException {
        assertThat(evaluate(one -> Stream.of(one, one), uv -> uv).json()).isEqualTo(clean);
    }

    @Test
    void aNumberingThatIsOnlyAssumedIsWarnedOf() throws IOException {
        assertThat(evaluate(one -> Stream.of(one).filter(any -> !one.label().startsWith("letter")), uv -> uv)
                        .err())
                .contains("columns-first is assumed");
    }

    @Test
    void aChannelThatHasGoneWildIsNamedAndDoesNotOutvoteTheOthers() throws IOException {
        Random random = new Random(1);

        Cli.Result result = evaluate(Stream::of, uv -> uv + 3000 * random.nextGaussian());

        assertThat(result.err()).contains("do not count: P4.");
        assertThat(result.json().get("auc").asDouble()).isGreaterThan(0.8);
    }

    @Test
    void aChannelThatHasDiedIsNamed() throws IOException {
        Cli.Result result = evaluate(Stream::of, uv -> 0);

        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains("not a number: P4;");
    }

    private Cli.Result evaluate(Function<Marker, Stream<Marker>> markers, java.util.function.DoubleUnaryOperator atP4)
            throws IOException {
        try (Recording recording = Recordings.open(test)) {
            float[] values = new float[(int) recording.sampleCount() * CHANNELS];
            recording.read(0, (int) recording.sampleCount(), values);
            for (int i = P4; i < values.length; i += CHANNELS) {
                values[i] = (float) atP4.applyAsDouble(values[i]);
            }
            Path copy = Signals.write(
                    folder.resolve("copy" + copies++ + ".vhdr"),
                    recording.layout(),
                    values,
                    recording.markers().stream().flatMap(markers).toList());
            // The watch would refuse a recording in which a channel is bad throughout.
            return Cli.run("evaluate", model, copy, "--json", "--no-watch");
        }
    }
}
