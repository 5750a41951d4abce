package org.example.lamp;

import java.util.List;
import java.util.Set;
import org.cortiloop.dsp.input.Setting;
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
import org.cortiloop.server.engine.protocol.Demonstrable;
import org.cortiloop.server.engine.report.ReportKind;

/** A paradigm from outside the product: a lamp glows throughout a run. */
public final class LampType implements Demonstrable<LampType.Settings> {
    static final String GLOW = "glow";

    public record Settings(@Setting(fallback = "gold") String colour) {}

    @Override
    public String name() {
        return "lamp";
    }

    @Override
    public Class<Settings> settingsType() {
        return Settings.class;
    }

    @Override
    public Appearance appearance() {
        return new Appearance(
                "Lamp watching",
                List.of(new Phase(GLOW, 200, "Glowing")),
                Picture.of(new SceneScript("lamp", LampType.class)),
                Set.of(Panel.RESULTS),
                ReportKind.FACTS,
                List.of(),
                List.of(new Preset("lamp", "A green lamp", "Watching it glow.", "colour: green")));
    }

    @Override
    public Paradigm create(CommonSettings common, Settings settings, ChannelLayout layout, Numerics numerics) {
        return new Lamp(settings.colour());
    }

    @Override
    public String demoProtocol() {
        return "participant: simulated";
    }
}
