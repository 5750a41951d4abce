package org.cortiloop.server.paradigm.leftright;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.cortiloop.decoders.classify.Classifier;
import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.dsp.input.InputException;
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
import org.cortiloop.server.engine.protocol.CuedByMarkers;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.report.ReportKind;
import org.cortiloop.server.paradigm.kit.ClassifierParadigmType;
import org.jspecify.annotations.Nullable;

/** Registers the {@code left-right} paradigm, after Haugland and others. */
public final class LeftRightType extends ClassifierParadigmType<LeftRightSettings>
        implements CuedByMarkers<LeftRightSettings> {

    @Override
    public String name() {
        return "left-right";
    }

    @Override
    public Class<LeftRightSettings> settingsType() {
        return LeftRightSettings.class;
    }

    @Override
    public Appearance appearance() {
        return new Appearance(
                "Left or right",
                List.of(
                        new Phase(LeftRight.LEFT, 12, "Left"),
                        new Phase(LeftRight.RIGHT, 13, "Right"),
                        Phase.MOVE,
                        Phase.REST),
                Picture.of(SceneScript.ARROW),
                Set.of(Panel.RESULTS, Panel.TRIALS),
                ReportKind.FACTS,
                List.of("trials", "classifier", "feedback"),
                List.of(new Preset(
                        "left-right", "Left or right", "Cued attempts with each hand, to train a decoder on.", "")));
    }

    @Override
    public Paradigm create(CommonSettings common, LeftRightSettings settings, ChannelLayout layout, Numerics numerics) {
        return new LeftRight(common, settings, sideClassifierOf(settings), layout, numerics);
    }

    @Override
    public Protocol complete(Protocol protocol) {
        LeftRightSettings settings = (LeftRightSettings) protocol.settings();
        settings.trials().asMovements();
        sideClassifierOf(settings);
        protocol.common().feedback().refuseFalseRateAtRest();
        return protocol;
    }

    @Override
    public List<String> requiredMarkers(LeftRightSettings settings) {
        return settings.trials().asMovements().markers();
    }

    @Override
    public @Nullable Path modelFile(LeftRightSettings settings) {
        return settings.classifier().model();
    }

    @Override
    protected SignalSettings signalOf(LeftRightSettings settings) {
        return settings.signal();
    }

    @Override
    public String usualModelKind() {
        return "eegnet";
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

    private @Nullable Classifier sideClassifierOf(LeftRightSettings settings) {
        Classifier classifier = classifierOf(settings);
        if (classifier != null && !classifier.labelling().tells(LeftRight.RIGHT, LeftRight.LEFT)) {
            throw new InputException(settings.classifier().model() + " tells "
                    + classifier.labelling().name(0) + " from "
                    + classifier.labelling().name(1)
                    + "; train one on a calibration session, or with --class left=... --class right=....");
        }
        return classifier;
    }
}
