package org.cortiloop.server.paradigm.cursor;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.cortiloop.drivers.bci2000.StateValue;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.drivers.simulated.SteeringPatientModel;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.feedback.player.SceneScript;
import org.cortiloop.server.engine.core.Numerics;
import org.cortiloop.server.engine.core.Paradigm;
import org.cortiloop.server.engine.protocol.Appearance;
import org.cortiloop.server.engine.protocol.Appearance.Panel;
import org.cortiloop.server.engine.protocol.Appearance.Phase;
import org.cortiloop.server.engine.protocol.Appearance.Picture;
import org.cortiloop.server.engine.protocol.CommonSettings;
import org.cortiloop.server.engine.protocol.Demonstrable;
import org.cortiloop.server.engine.protocol.FollowsRecording;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.report.ReportKind;

/** Registers the {@code cursor} paradigm. */
public final class CursorType implements FollowsRecording<CursorSettings>, Demonstrable<CursorSettings> {
    public static final String NAME = "cursor";

    /** Whether the task itself sets this state, so that a condition can name it with no marker. */
    public static boolean hasState(String name) {
        return CursorStates.OWN.stream().anyMatch(name::equalsIgnoreCase);
    }

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public Class<CursorSettings> settingsType() {
        return CursorSettings.class;
    }

    @Override
    public Appearance appearance() {
        return new Appearance(
                "Cursor",
                List.of(new Phase("target", 11, "Target"), Phase.MOVE, Phase.RESULT, Phase.REST),
                Picture.of(SceneScript.CURSOR),
                Set.of(Panel.RESULTS, Panel.TRIALS),
                ReportKind.FACTS,
                List.of("trials", "features", "feedback"),
                List.of());
    }

    @Override
    public Paradigm create(CommonSettings common, CursorSettings settings, ChannelLayout layout, Numerics numerics) {
        return new CursorTask(common, settings, layout).under(numerics);
    }

    @Override
    public Protocol complete(Protocol protocol) {
        protocol.common().feedback().refuseFalseRateAtRest();
        return protocol;
    }

    /** The patient saw the recorded trials, so only those make sense of the signal. */
    @Override
    public Protocol forRecording(Protocol protocol, Recording recording) {
        return StateValue.namesIn(recording.markers()).containsAll(List.of("TargetCode", "Feedback"))
                ? protocol.withValue("trials.fromMarkers", true)
                : protocol;
    }

    @Override
    public List<String> namedChannels(CursorSettings settings) {
        return Stream.concat(settings.features().channels().stream(), settings.signal().namedChannels().stream())
                .toList();
    }

    @Override
    public PatientSettings demoPatient(PatientSettings usual) {
        return usual.as(SteeringPatientModel.NAME);
    }

    @Override
    public String demoProtocol() {
        return """
                participant: simulated
                features: {channels: [C3, Cz, C4], bandsHz: [[9, 13], [19, 25]]}
                control:
                  smoothingMs: 150
                  x: {weights: {C3: [-1, 0], C4: [1, 0]}, offset: 0, gain: 1.1, adapt: none}
                  y: {weights: {Cz: [0, 1]}, offset: 3, gain: 2.2, adapt: none}
                targets:
                  - {at: [50, 96], size: [50, 8]}
                  - {at: [96, 50], size: [8, 50]}
                  - {at: [50, 4], size: [50, 8]}
                  - {at: [4, 50], size: [8, 50]}
                trials: {count: 40, targetS: 1}
                """;
    }

    @Override
    public List<String> rehearsals() {
        return List.of("""
                bci2000StartUp: true
                signal: {derived: {Left: {C3: 1, Pz: -1}}, alignment: {Pz: 0.5}}
                features: {channels: [Left, Cz], bandsHz: [[9, 13]], scale: amplitude, detrend: none, taper: hann}
                control:
                  smoothingMs: 500
                  bufferS: 2
                  x: {weights: {Left: -1}}
                  y: {weights: {Cz: 1}, offset: 30, gain: 0.1, buffers: ["(Feedback)&&(TargetCode==1)"]}
                trials: {count: 1000000, leadInS: 0, targetS: 0.2, maxMoveS: 1, resultS: 0.2, restS: 0.2, anyTarget: true}
                """, demoProtocol().replace("count: 40", "count: 1000000"));
    }
}
