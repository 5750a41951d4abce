package org.cortiloop.server.paradigm.trajectory;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.cortiloop.decoders.model.ModelFile;
import org.cortiloop.decoders.trajectory.TrajectoryModel;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.drivers.simulated.ReachingPatientModel;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.server.engine.core.Paradigm;
import org.cortiloop.server.engine.protocol.CommonSettings;
import org.cortiloop.server.engine.protocol.Learning;
import org.cortiloop.server.engine.protocol.ParadigmType;
import org.cortiloop.server.engine.protocol.Protocol;

/** Registers the {@code trajectory} paradigm. */
public final class TrajectoryType implements ParadigmType<TrajectorySettings> {
    static final String NAME = "trajectory";
    private static final String MODEL_KEY = "decoder.model";

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public Class<TrajectorySettings> settingsType() {
        return TrajectorySettings.class;
    }

    @Override
    public Paradigm create(CommonSettings common, TrajectorySettings settings, ChannelLayout layout) {
        return new Reaching(settings, modelOf(settings).orElse(null), layout, common.seed());
    }

    @Override
    public Protocol complete(Protocol protocol) {
        protocol.common().feedback().refuseFalseRateAtRest();
        return protocol;
    }

    @Override
    public List<String> requiredMarkers(TrajectorySettings settings) {
        return List.of();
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
    public Map<String, Path> models(TrajectorySettings settings) {
        Path model = settings.decoder().model();
        return model == null ? Map.of() : Map.of(MODEL_KEY, model);
    }

    /** With the bad channels, which the protocol names whether or not the model has them. */
    @Override
    public Optional<ChannelLayout> trainedLayout(TrajectorySettings settings) {
        return modelOf(settings).map(TrajectoryModel::binning).map(binning -> {
            Set<String> seen = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
            return ChannelLayout.ofVoltages(
                    Stream.concat(binning.channels().stream(), settings.signal().badChannels().stream())
                            .filter(name -> seen.add(ChannelLayout.plain(name)))
                            .toList(),
                    binning.rateHz());
        });
    }

    @Override
    public Optional<Learning> learning() {
        return Optional.of(
                new Learning(MODEL_KEY, List.of(TrajectoryModel.ESN, TrajectoryModel.WIENER), demoProtocol(), true));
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
