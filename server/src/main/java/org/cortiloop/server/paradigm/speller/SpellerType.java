package org.cortiloop.server.paradigm.speller;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.cortiloop.decoders.erp.SpellerModel;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.drivers.simulated.SpellingPatientModel;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.feedback.player.SceneScript;
import org.cortiloop.server.engine.core.Numerics;
import org.cortiloop.server.engine.core.Paradigm;
import org.cortiloop.server.engine.protocol.Appearance;
import org.cortiloop.server.engine.protocol.Appearance.Panel;
import org.cortiloop.server.engine.protocol.Appearance.Phase;
import org.cortiloop.server.engine.protocol.Appearance.Picture;
import org.cortiloop.server.engine.protocol.Appearance.Preset;
import org.cortiloop.server.engine.protocol.CommonSettings;
import org.cortiloop.server.engine.protocol.FollowsRecording;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.protocol.Trainable;
import org.cortiloop.server.engine.report.ReportKind;
import org.jspecify.annotations.Nullable;

/** Registers the {@code p300-speller} paradigm. */
public final class SpellerType implements FollowsRecording<SpellerSettings>, Trainable<SpellerSettings> {
    public static final String NAME = "p300-speller";

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public Class<SpellerSettings> settingsType() {
        return SpellerSettings.class;
    }

    @Override
    public Appearance appearance() {
        return new Appearance(
                "Speller",
                List.of(new Phase("prepare", 8, "Next letter"), new Phase("flash", 9, "Flashing"), Phase.RESULT),
                Picture.of(SceneScript.SPELLER),
                Set.of(Panel.RESULTS, Panel.TRIALS),
                ReportKind.FACTS,
                List.of("speller", "flashes", "classifier", "feedback"),
                List.of(new Preset(
                        "speller",
                        "Speller",
                        "Copying two words, to train a P300 decoder on.",
                        "speller: {text: BRAIN WAVES, repetitions: 15}")));
    }

    @Override
    public Paradigm create(CommonSettings common, SpellerSettings settings, ChannelLayout layout, Numerics numerics) {
        FlashSettings flashes = settings.flashes();
        if (flashes.marker() == null) {
            return new ScreenSpeller(settings, common.seed(), layout).under(numerics);
        }

        FlashNumbering numbering = flashes.numbering() != null
                ? flashes.numbering()
                : FlashReader.countsRowsFirst(flashes.marker())
                        ? FlashNumbering.ROWS_FIRST
                        : assumedNumbering(settings);
        return new MarkerSpeller(settings, flashes.marker(), numbering, layout).under(numerics);
    }

    /** Finds a missing or damaged model now, and not once the amplifier runs. */
    @Override
    public Protocol complete(Protocol protocol) {
        ((SpellerSettings) protocol.settings()).classifier().readModel().ifPresent(any -> {});
        protocol.common().feedback().refuseFalseRateAtRest();
        return protocol;
    }

    /** A recording's flashes are what they are, so its markers take the place of our schedule. */
    @Override
    public Protocol forRecording(Protocol protocol, Recording recording) {
        SpellerSettings settings = (SpellerSettings) protocol.settings();
        SpellerMatrix stated = settings.speller().toMatrix();
        Optional<SpellingSettings> own = SpellerRecording.settingsOf(recording).map(SpellerSettings::speller);
        SpellerRecording flashes = SpellerRecording.of(
                recording,
                stated.equals(SpellerRecording.OWN_MATRIX) ? null : stated,
                settings.classifier()
                        .readModel()
                        .map(model -> SpellerMatrix.of(model.provenance().matrix(), Map.of()))
                        .orElse(null),
                settings.flashes().marker(),
                settings.flashes().numbering(),
                assumedNumbering(settings));
        SpellerMatrix matrix = flashes.matrix();
        Protocol suited = protocol.withValue("flashes.marker", flashes.marker())
                .withValue("flashes.numbering", flashes.numbering().spelling())
                .withValue("speller.repetitions", Math.min(settings.speller().repetitions(), flashes.repetitions()));
        return matrix.equals(stated)
                ? suited
                : suited.withValue(
                                "speller.matrix",
                                own.map(SpellingSettings::matrix).orElseGet(matrix::written))
                        .withValue(
                                "speller.types",
                                own.map(SpellingSettings::types).orElse(Map.of()));
    }

    @Override
    public List<String> namedChannels(SpellerSettings settings) {
        return Stream.concat(settings.classifier().channels().stream(), settings.signal().namedChannels().stream())
                .toList();
    }

    @Override
    public boolean hasSimulatedModel(SpellerSettings settings) {
        return settings.classifier()
                .readModel()
                .filter(model -> model.provenance().simulated())
                .isPresent();
    }

    @Override
    public String modelKey() {
        return "classifier.model";
    }

    @Override
    public @Nullable Path modelFile(SpellerSettings settings) {
        return settings.classifier().model();
    }

    @Override
    public Optional<ChannelLayout> trainedLayout(SpellerSettings settings) {
        return settings.classifier()
                .readModel()
                .map(SpellerModel::epoching)
                .map(epoching -> ChannelLayout.ofVoltages(epoching.channels(), epoching.rateHz()));
    }

    @Override
    public Class<FlashClassifierKind> modelFamily() {
        return FlashClassifierKind.class;
    }

    @Override
    public String usualModelKind() {
        return SpellerModel.KIND;
    }

    @Override
    public String calibrationProtocol() {
        return """
                participant: simulated
                speller: {text: BRAINWAVES, repetitions: 10}
                """;
    }

    /** It takes the place of any weights. */
    @Override
    public Protocol withModel(Protocol protocol, Path model) {
        return protocol.withValue(
                "classifier", Map.of("model", model.toAbsolutePath().toString()));
    }

    @Override
    public PatientSettings demoPatient(PatientSettings usual) {
        return usual.as(SpellingPatientModel.NAME);
    }

    @Override
    public String demoProtocol() {
        return """
                participant: simulated
                speller: {text: HELLO WORLD, repetitions: 10, stopWhenSure: 0.99}
                """;
    }

    @Override
    public List<String> rehearsals() {
        return List.of("""
                signal: {reference: average, highPassHz: 1}
                speller: {mode: free, intended: A B, repetitions: 1, leadInS: 0, beforeS: 0, afterS: 0}
                classifier: {weights: [{channel: Pz, ms: 300, samples: 20, weight: 1}]}
                """, """
                speller: {text: THE QUICK BROWN FOX JUMPS OVER THE LAZY DOG, repetitions: 2, leadInS: 0, beforeS: 0.5}
                """);
    }

    private static FlashNumbering assumedNumbering(SpellerSettings settings) {
        return settings.classifier()
                        .readModel()
                        .filter(model -> model.provenance().columnsFirst())
                        .isPresent()
                ? FlashNumbering.COLUMNS_FIRST
                : FlashNumbering.ROWS_FIRST;
    }
}
