package org.cortiloop.server.engine.protocol;

import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.dsp.signal.Channel;
import org.cortiloop.dsp.signal.ChannelKind;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.server.engine.core.Numerics;
import org.cortiloop.server.engine.settings.SettingsWriter;

/** What the versions of the numerics make of a signal's channels. */
final class ChannelRules {
    private ChannelRules() {}

    /** Version 1 knew neither kinds nor a status, and took every voltage for brain signal. */
    static ChannelLayout under(Numerics numerics, ChannelLayout layout) {
        return numerics != Numerics.V1
                ? layout
                : new ChannelLayout(
                        layout.channels().stream()
                                .map(channel -> channel.isVoltage() && !channel.isBrain()
                                        ? channel.withKind(ChannelKind.BRAIN, Channel.KindSource.SESSION)
                                        : channel)
                                .map(channel -> channel.withBad(false))
                                .toList(),
                        layout.rateHz());
    }

    /** Version 1 let an average of no channels pass, as no reference. A model brings a reference of its own. */
    static void requireReference(Protocol protocol, ChannelLayout layout) {
        if (protocol.numerics() != Numerics.V1
                && protocol.models().isEmpty()
                && SettingsWriter.entriesOf(protocol.settings()).get("signal") instanceof SignalSettings signal) {
            signal.requireReference(layout);
        }
    }
}
