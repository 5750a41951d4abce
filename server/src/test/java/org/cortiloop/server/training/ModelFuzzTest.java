package org.cortiloop.server.training;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cortiloop.decoders.erp.ErpModel;
import org.cortiloop.decoders.evoked.Contact;
import org.cortiloop.decoders.evoked.IntensityDecoder;
import org.cortiloop.decoders.evoked.IntensityModel;
import org.cortiloop.decoders.evoked.Regression;
import org.cortiloop.decoders.model.ModelFile;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.testing.FuzzTarget;
import org.cortiloop.server.engine.model.ModelKind;
import org.cortiloop.server.engine.protocol.Demonstrable;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.protocol.Trainable;
import org.cortiloop.server.testing.ShortRun;
import org.cortiloop.server.testing.Signals;

/** A model file of any kind, which is read, bound and run. The seeds were trained on simulated patients. */
public final class ModelFuzzTest extends FuzzTarget {
    private static final ModelFuzzTest TARGET = new ModelFuzzTest();

    /** Keys that bring a paradigm to its model within a short run. */
    private static final Map<String, String> HURRIED = Map.of(
            "p300-speller", "speller: {matrix: [A B, C D], text: A, repetitions: 1, leadInS: 0, beforeS: 0}",
            "motor-feedback", "features: {channels: all, bandsHz: [[18, 22]]}\ntrials: {moveS: 1, restS: 1}");

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        TARGET.tryOut(input);
    }

    @Override
    protected List<byte[]> seeds() throws IOException {
        List<byte[]> seeds = new ArrayList<>();
        for (ModelKind kind : ModelKind.all()) {
            assertThat(kept("seed-" + kind.name()))
                    .as("a small model of the kind %s", kind.name())
                    .hasSize(1);
            seeds.add(Files.readAllBytes(kept("seed-" + kind.name()).get(0)));
        }
        return seeds;
    }

    @Override
    protected boolean read(byte[] input) throws IOException {
        ModelFile file = ModelFile.open(Files.write(emptyFolder().resolve("model.json"), input));
        String kind = ModelKind.named(file.kind()).name();
        if (kind.equals(ErpModel.KIND)) {
            ErpModel model = ErpModel.read(file);
            double[][] waveforms =
                    model.inputs().stream().map(name -> new double[] {1, -1}).toArray(double[][]::new);
            assertThat(Arrays.stream(model.predict(waveforms)).flatMapToDouble(Arrays::stream))
                    .allMatch(Double::isFinite);
            return true;
        }
        if (kind.equals(IntensityModel.KIND)) {
            return hold(file);
        }
        boolean sides = kind.equals("tangent") || kind.equals("eegnet");
        Trainable<?> type = Demonstrable.all().stream()
                .<Trainable<?>>flatMap(
                        any -> any instanceof Trainable<?> trainable ? Stream.of(trainable) : Stream.empty())
                .filter(trainable -> trainable.modelKinds().contains(kind))
                .max(Comparator.comparing(any -> any.name().equals(sides ? "left-right" : "motor-feedback")))
                .orElseThrow();
        Protocol protocol = type.withModel(type.protocolOf(HURRIED.getOrDefault(type.name(), "")), file.path());
        // The warm-up and the gate take the channels and the rate from the model, whatever it says.
        return ShortRun.of(protocol, protocol.trainedLayout().orElseThrow());
    }

    private static boolean hold(ModelFile file) {
        IntensityModel model = IntensityModel.read(file);
        ChannelLayout layout = ChannelLayout.ofVoltages(
                model.contacts().stream().map(Contact::name).toList(),
                model.preprocessing().rateHz());
        float[] epoch = Signals.noise(layout, model.preprocessing().epochSamples(), 1);
        for (Regression regression : model.regressions()) {
            assertThat(Double.isInfinite(new IntensityDecoder(model, regression, layout).decode(epoch)))
                    .isFalse();
        }
        Demonstrable<?> type = Demonstrable.named("response-hold");
        Protocol protocol = type.protocolOf(type.demoProtocol())
                .withValue("hold", Map.of("targetMa", 4, "model", file.path().toString()));
        ShortRun.of(protocol, layout);
        return true;
    }
}
