package org.cortiloop.drivers.lsl;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.drivers.parsing.ChannelTypes;
import org.cortiloop.drivers.parsing.Unit;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.Channel;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Element;

/** Makes channels in microvolts of a stream's values, by its full description and the protocol's corrections. */
final class SignalChannels {
    /** Not conventions of LSL: the outlets here mark simulated data and recordings with them. */
    static final String SIMULATED = "simulated", PLAYED_BACK = "played_back";

    private final StreamInfo stream;
    private final List<String> warnings = new ArrayList<>();
    private final double[] factors;
    private final float[] frame;
    private final int trigger;

    SignalChannels(FoundStream full, LslSettings settings) {
        int count = full.channelCount();
        if (full.format() == ChannelFormat.STRING || full.rateHz() == 0 || count == 0) {
            throw new InputException(
                    "The " + full.title()
                            + " holds no regularly sampled numbers; name the amplifier's stream in amplifier.name, and a marker stream in amplifier.markers.");
        }
        if (!settings.channelNames().isEmpty() && settings.channelNames().size() != count) {
            throw new InputException(
                    "amplifier.channelNames lists " + settings.channelNames().size() + " names, and the " + full.title()
                            + " has " + count + " channels; give one for each.");
        }
        List<Element> described = Xml.all(full.info(), "desc/channels/channel");
        if (!described.isEmpty() && described.size() != count) {
            warnings.add("The " + full.title() + " describes " + described.size() + " of its " + count
                    + " channels, so their names and units are ignored; set amplifier.channelNames.");
        }
        List<Channel> channels = new ArrayList<>();
        factors = new double[count];
        boolean unitless = false;
        for (int c = 0; c < count; c++) {
            String label = described.size() == count ? Xml.text(described.get(c), "label") : "";
            String stated = settings.unit() != null
                    ? settings.unit()
                    : described.size() == count ? Xml.text(described.get(c), "unit") : "";
            Unit unit = stated.isEmpty() ? Unit.MICROVOLTS : Unit.of(stated);
            unitless |= stated.isEmpty();
            factors[c] = unit.factor();
            Channel channel = unit.channel(
                    !settings.channelNames().isEmpty()
                            ? settings.channelNames().get(c)
                            : label.isEmpty() ? "Ch" + (c + 1) : label,
                    0);
            String type = described.size() == count ? Xml.text(described.get(c), "type") : "";
            channels.add(ChannelTypes.typed(channel, type, full.text("type"), Channel.KindSource.DEVICE));
        }
        if (unitless) {
            warnings.add(
                    "The " + full.title()
                            + " gives no unit for some channels, which are taken as microvolts; set amplifier.unit to say what they are.");
        }
        trigger = settings.triggerChannel() == null
                ? -1
                : new ChannelLayout(channels, full.rateHz()).indexOf(settings.triggerChannel());
        if (trigger >= 0) {
            channels.remove(trigger);
        }
        frame = new float[channels.size()];
        StreamInfo found = new StreamInfo(
                new ChannelLayout(channels, full.rateHz()),
                full.title(),
                full.text("desc/" + SIMULATED).equals("true"),
                delayMs(full, settings),
                details(full));
        stream = full.text("desc/" + PLAYED_BACK).equals("true") ? found.asPlayedBack() : found;
    }

    StreamInfo stream() {
        return stream;
    }

    List<String> warnings() {
        return warnings;
    }

    /** The frame is good until the next call. */
    float[] frameOf(double[] values) {
        for (int c = 0, filled = 0; c < values.length; c++) {
            if (c != trigger) {
                frame[filled++] = (float) (values[c] * factors[c]);
            }
        }
        return frame;
    }

    int levelOf(double[] values) {
        return trigger < 0 ? 0 : (int) Math.round(values[trigger]);
    }

    private static @Nullable Double delayMs(FoundStream full, LslSettings settings) {
        String lagS = full.text("desc/acquisition/compensated_lag");
        if (!lagS.matches("\\d{1,2}(\\.\\d{0,30})?")) {
            return settings.delayMs();
        }
        return new BigDecimal(lagS).movePointRight(3).doubleValue()
                + Objects.requireNonNullElse(settings.delayMs(), 0.0);
    }

    private static Map<String, String> details(FoundStream full) {
        Map<String, String> details = new HashMap<>(Map.of(
                StreamInfo.REFERENCE,
                Words.list(Xml.all(full.info(), "desc/reference/label").stream()
                        .map(label -> label.getTextContent().strip())
                        .toList()),
                "sourceId",
                full.text("source_id"),
                "model",
                (full.text("desc/acquisition/manufacturer") + " " + full.text("desc/acquisition/model")).strip()));
        details.values().removeIf(String::isEmpty);
        return details;
    }
}
