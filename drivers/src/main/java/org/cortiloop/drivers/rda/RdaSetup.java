package org.cortiloop.drivers.rda;

import java.net.ProtocolException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cortiloop.dsp.input.TextDecoding;
import org.cortiloop.dsp.signal.Channel;
import org.cortiloop.dsp.signal.ChannelLayout;

/** The channels that a Start message announces. */
record RdaSetup(List<String> names, double[] resolutionsUv, double intervalUs) {
    /** A BrainAmp has 16 bits at these resolutions, whichever port its samples leave by. */
    private static final List<Double> BRAINAMP_RESOLUTIONS_UV = List.of(0.1, 0.5, 10.0, 152.6);

    static RdaSetup ofStart(ByteBuffer body) throws ProtocolException {
        int count = channelCount(body);
        double intervalUs = body.getDouble();
        double[] resolutionsUv = new double[count];
        List<String> names = new ArrayList<>();
        for (int channel = 0; channel < count; channel++) {
            resolutionsUv[channel] = body.getDouble();
            if (intervalUs != 0 && !isPossible(Math.abs(resolutionsUv[channel]))) {
                throw new ProtocolException(
                        "channel " + (channel + 1) + " has a resolution of " + resolutionsUv[channel]);
            }
        }
        for (int channel = 0; channel < count; channel++) {
            String name = RdaText.narrow(body, TextDecoding.WINDOWS_1252);
            names.add(name.isBlank() ? Integer.toString(channel + 1) : name);
        }
        if (intervalUs != 0 && (count == 0 || !(intervalUs >= 1 && intervalUs <= 1e6))) {
            throw new ProtocolException("it announces " + count + " channels sampled every " + intervalUs + " \u00B5s");
        }
        return new RdaSetup(names, resolutionsUv, intervalUs);
    }

    /** The units that an Info message gives, by channel name. Only one source describes it, so a misfit is no error. */
    static Map<String, String> unitsOfInfo(ByteBuffer body) {
        try {
            body.getDouble();
            int count = channelCount(body);
            for (int i = 0; i <= count; i++) {
                body.getDouble();
            }
            List<String> names =
                    Stream.generate(() -> RdaText.wide(body)).limit(count).toList();
            Map<String, String> units = new HashMap<>();
            names.forEach(name -> units.put(name, RdaText.wide(body)));
            return units;
        } catch (ProtocolException | BufferUnderflowException otherLayout) {
            return Map.of();
        }
    }

    ChannelLayout layout(boolean sixteenBit, Map<String, String> units) {
        List<Channel> channels = new ArrayList<>();
        for (int c = 0; c < names.size(); c++) {
            String unit = units.getOrDefault(names.get(c), "");
            boolean railKnown = sixteenBit || BRAINAMP_RESOLUTIONS_UV.contains(resolutionsUv[c]);
            channels.add(new Channel(
                    names.get(c),
                    unit.isBlank() || unit.matches("(?i).?V") ? Channel.MICROVOLTS : unit,
                    railKnown ? (float) Math.abs(Short.MAX_VALUE * resolutionsUv[c]) : 0));
        }
        return new ChannelLayout(channels, 1e6 / intervalUs);
    }

    /** Whether a step of the converter and its whole range both fit a float. */
    private static boolean isPossible(double resolutionUv) {
        return resolutionUv >= Float.MIN_NORMAL && resolutionUv * Short.MAX_VALUE <= Float.MAX_VALUE;
    }

    private static int channelCount(ByteBuffer body) throws ProtocolException {
        int count = body.getInt();
        if (count < 0 || count > ChannelLayout.MAX_CHANNELS) {
            throw new ProtocolException("it announces " + Integer.toUnsignedString(count)
                    + " channels, and the limit is " + ChannelLayout.MAX_CHANNELS);
        }
        return count;
    }
}
