package org.cortiloop.server.paradigm.trajectory;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.cortiloop.decoders.model.ModelFile;
import org.cortiloop.decoders.trajectory.TrajectoryModel;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.drivers.simulated.ReachingPatientModel;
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
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.protocol.Trainable;
import org.cortiloop.server.engine.report.ReportKind;
import org.cortiloop.server.paradigm.kit.MadeUpLayout;
import org.jspecify.annotations.Nullable;

/** Registers the {@code trajectory} paradigm. */
public final class TrajectoryType implements Trainable<TrajectorySettings> {
    static final String NAME = "trajectory";

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public Class<TrajectorySettings> settingsType() {
        return TrajectorySettings.class;
    }

    @Override
    public Appearance appearance() {
        return new Appearance(
                "Continuous movement",
                List.of(Phase.MOVE, Phase.REST, Phase.RESULT),
                Picture.of(SceneScript.CURSOR),
                Set.of(Panel.RESULTS, Panel.TRIALS),
                ReportKind.FACTS,
                List.of("task", "decoder", "feedback"),
                List.of(new Preset(
                        "trajectory",
                        "Continuous movement",
                        "Following a cursor, to train a decoder on.",
                        "task: {trials: 32}")));
    }

    @Override
    public Paradigm create(
            CommonSettings common, TrajectorySettings settings, ChannelLayout layout, Numerics numerics) {
        return new Reaching(settings, modelOf(settings).orElse(null), layout, common.seed()).under(numerics);
    }

    @Override
    public Protocol complete(Protocol protocol) {
        protocol.common().feedback().refuseFalseRateAtRest();
        return protocol;
    }

    @Override
    public List<String> namedChannels(TrajectorySettings settings) {
        return Stream.concat(
                        modelOf(settings).stream().flatMap(model -> model.binning().channels().stream()),
                        settings.signal().badChannels().stream())
                .toList();
    }

    @Override
    public boolean hasSimulatedModel(TrajectorySettings settings) {
        return modelOf(settings).filter(TrajectoryModel::simulated).isPresent();
    }

    @Override
    public String modelKey() {
        return "decoder.model";
    }

    @Override
    public @Nullable Path modelFile(TrajectorySettings settings) {
        return settings.decoder().model();
    }

    /** With the bad channels, which the protocol names whether or not the model has them. */
    @Override
    public Optional<ChannelLayout> trainedLayout(TrajectorySettings settings) {
        return modelOf(settings)
                .map(TrajectoryModel::binning)
                .map(binning ->
                        MadeUpLayout.of(binning.channels(), settings.signal().badChannels(), binning.rateHz()));
    }

    @Override
    public Class<TrajectoryKind> modelFamily() {
        return TrajectoryKind.class;
    }

    @Override
    public String usualModelKind() {
        return TrajectoryModel.ESN;
    }

    @Override
    public String demoDriver() {
        return "pentusa";
    }

    @Override
    public PatientSettings demoPatient(PatientSettings usual) {
        return usual.as(ReachingPatientModel.NAME);
    }

    @Override
    public String demoProtocol() {
        return """
                participant: simulated
                task: {trials: 32}
                """;
    }

    private static Optional<TrajectoryModel> modelOf(TrajectorySettings settings) {
        return Optional.ofNullable(settings.decoder().model())
                .map(ModelFile::open)
                .map(TrajectoryModel::read);
    }
}
