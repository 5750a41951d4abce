package org.cortiloop.server.paradigm.leftright;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cortiloop.decoders.classify.Classifier;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.server.engine.core.Paradigm;
import org.cortiloop.server.engine.protocol.CommonSettings;
import org.cortiloop.server.engine.protocol.Learning;
import org.cortiloop.server.engine.protocol.ParadigmType;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.paradigm.kit.Classifiers;
import org.jspecify.annotations.Nullable;

/** Registers the {@code left-right} paradigm, after Haugland and others. */
public final class LeftRightType implements ParadigmType<LeftRightSettings> {
    private static final String NAME = "left-right";

    private final Classifiers classifiers = new Classifiers();

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public Class<LeftRightSettings> settingsType() {
        return LeftRightSettings.class;
    }

    @Override
    public Paradigm create(CommonSettings common, LeftRightSettings settings, ChannelLayout layout) {
        return new LeftRight(common, settings, classifierOf(settings), layout);
    }

    @Override
    public Protocol complete(Protocol protocol) {
        LeftRightSettings settings = (LeftRightSettings) protocol.settings();
        settings.trials().asMovements();
        classifierOf(settings);
        protocol.common().feedback().refuseFalseRateAtRest();
        return protocol;
    }

    @Override
    public List<String> requiredMarkers(LeftRightSettings settings) {
        return settings.trials().asMovements().markers();
    }

    @Override
    public List<String> namedChannels(LeftRightSettings settings) {
        return classifiers.namedChannels(settings.classifier().model(), settings.signal());
    }

    @Override
    public boolean hasSimulatedModel(LeftRightSettings settings) {
        return classifiers.isSimulated(settings.classifier().model());
    }

    @Override
    public Map<String, Path> models(LeftRightSettings settings) {
        return Classifiers.files(settings.classifier().model());
    }

    @Override
    public Optional<ChannelLayout> trainedLayout(LeftRightSettings settings) {
        return classifiers.layout(settings.classifier().model(), settings.signal());
    }

    @Override
    public Optional<Learning> learning() {
        return Optional.of(
                new Learning(Classifiers.KEY, List.of("eegnet", "tangent", "lda", "svm"), demoProtocol(), true));
    }

    @Override
    public String demoDriver() {
        return "dsi-streamer";
    }

    @Override
    public PatientSettings demoPatient(PatientSettings usual) {
        return usual.as("tremor");
    }

    @Override
    public String demoProtocol() {
        return "participant: simulated\n";
    }

    private @Nullable Classifier classifierOf(LeftRightSettings settings) {
        Classifier classifier = classifiers.in(settings.classifier().model());
        if (classifier != null && !classifier.labelling().tells(LeftRight.RIGHT, LeftRight.LEFT)) {
            throw new InputException(settings.classifier().model() + " tells "
                    + classifier.labelling().name(0) + " from "
                    + classifier.labelling().name(1)
                    + "; train one on a calibration session, or with --class left=... --class right=....");
        }
        return classifier;
    }
}
