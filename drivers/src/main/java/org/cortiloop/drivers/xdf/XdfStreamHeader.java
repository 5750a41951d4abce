package org.cortiloop.drivers.xdf;

import java.io.StringReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.MissingResourceException;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.cortiloop.drivers.parsing.Numbers;
import org.cortiloop.drivers.parsing.SampleType;
import org.cortiloop.dsp.input.InputException;
import org.jspecify.annotations.Nullable;

/**
 * A stream's header.
 *
 * @param format null for a stream of strings
 * @param channels what the description says of each channel, by element name; it may list too few
 */
record XdfStreamHeader(
        String name,
        String type,
        int channelCount,
        double rateHz,
        @Nullable SampleType format,
        List<Map<String, String>> channels) {
    private static final List<String> CHANNEL_PATH = List.of("desc", "channels", "channel");
    private static final Pattern BRAIN = Pattern.compile("(?i)[is]?EEG|ECoG|ExG|LFP");
    private static final Pattern EVENTS = Pattern.compile("(?i).*(marker|event|trigger|stim).*");

    static XdfStreamHeader parse(String xml, String place) {
        Map<String, String> fields = new HashMap<>();
        List<Map<String, String>> channels = new ArrayList<>();
        try {
            walk(xml, fields, channels);
        } catch (XMLStreamException | MissingResourceException malformed) {
            // The JDK's parser throws the latter for some bad characters, lacking a message for them.
            throw new InputException(
                    "The stream header " + place + " is no valid XML; the file is damaged.", malformed);
        }
        String name = fields.getOrDefault("name", "");
        String of = " of the stream " + Numbers.quote(name);
        long count = Numbers.requireWhole(fields.getOrDefault("channel_count", ""), "The channel_count" + of);
        double rateHz = Numbers.require(fields.getOrDefault("nominal_srate", ""), "The nominal_srate" + of)
                .doubleValue();
        String formatName = fields.getOrDefault("channel_format", "");
        SampleType format = switch (formatName) {
            case "int8" -> SampleType.INT8;
            case "int16" -> SampleType.INT16;
            case "int32" -> SampleType.INT32;
            case "int64" -> SampleType.INT64;
            case "float32" -> SampleType.FLOAT32;
            case "double64" -> SampleType.FLOAT64;
            case "string" -> null;
            default ->
                throw new InputException("The channel_format" + of + " is " + Numbers.quote(formatName)
                        + ", which XDF does not have; the file is damaged.");
        };
        return new XdfStreamHeader(
                name,
                fields.getOrDefault("type", ""),
                (int) Math.max(0, Math.min(Integer.MAX_VALUE, count)),
                Math.max(0, rateHz),
                format,
                channels);
    }

    private static void walk(String xml, Map<String, String> fields, List<Map<String, String>> channels)
            throws XMLStreamException {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
        XMLStreamReader reader = factory.createXMLStreamReader(new StringReader(xml));
        List<String> path = new ArrayList<>();
        StringBuilder text = new StringBuilder();
        while (reader.hasNext()) {
            int event = reader.next();
            if (event == XMLStreamConstants.START_ELEMENT) {
                path.add(reader.getLocalName());
                text.setLength(0);
                if (path.subList(1, path.size()).equals(CHANNEL_PATH)) {
                    channels.add(new HashMap<>());
                }
            } else if (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA) {
                text.append(reader.getText());
            } else if (event == XMLStreamConstants.END_ELEMENT) {
                String element = path.remove(path.size() - 1);
                if (path.size() == 1) {
                    fields.put(element, text.toString().strip());
                } else if (!path.isEmpty() && path.subList(1, path.size()).equals(CHANNEL_PATH)) {
                    channels.get(channels.size() - 1)
                            .put(element, text.toString().strip());
                }
            }
        }
    }

    /** What the description says of a channel, or an empty text. */
    String about(int channel, String element) {
        return channel < channels.size() ? channels.get(channel).getOrDefault(element, "") : "";
    }

    boolean isSignal() {
        return format != null && rateHz > 0 && channelCount > 0;
    }

    boolean isBrainSignal() {
        return BRAIN.matcher(type).matches();
    }

    /** Text, or occasional numbers that call themselves events or are single codes. */
    boolean isMarkers() {
        return format == null
                || (rateHz == 0 && (EVENTS.matcher(type).matches() || (channelCount == 1 && !format.isFloat())));
    }
}
