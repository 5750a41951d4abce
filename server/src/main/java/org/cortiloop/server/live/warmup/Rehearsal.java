package org.cortiloop.server.live.warmup;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.server.engine.protocol.CommonSettings;
import org.cortiloop.server.engine.protocol.Demonstrable;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.settings.SettingsReader;

/** A protocol that reaches no device or receiver, and the channels to run it on. */
record Rehearsal(Protocol protocol, ChannelLayout layout) {
    /** The shared sections that bear on a decision. Any other might open a socket or a stimulator. */
    private static final Set<String> HARMLESS = Set.of("version", "paradigm", "seed", "signal", "feedback");

    /** The paradigm's own, and then the real protocol if it has a model, since that brings code of its own. */
    static List<Rehearsal> allFor(Protocol real) {
        List<Rehearsal> rehearsals = new ArrayList<>();
        if (real.paradigmType() instanceof Demonstrable<?> type) {
            ChannelLayout usual = type.demoPatient(RehearsalSignal.PATIENT).layout();
            type.rehearsalsFor(real).forEach(yaml -> rehearsals.add(new Rehearsal(type.protocolOf(yaml), usual)));
        }
        real.trainedLayout().ifPresent(layout -> rehearsals.add(new Rehearsal(harmless(real), layout)));
        return rehearsals;
    }

    private static Protocol harmless(Protocol real) {
        Protocol copy = real;
        for (String key : SettingsReader.keysOf(CommonSettings.class)) {
            copy = HARMLESS.contains(key) ? copy : copy.without(key);
        }
        return copy.with("feedback.udp", "[]");
    }
}
