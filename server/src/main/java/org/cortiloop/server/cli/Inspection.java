package org.cortiloop.server.cli;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.SlowChannel;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.Channel;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.server.engine.session.Session;

/** What {@code inspect} says of a recording, for programs and for people. */
final class Inspection {
    private static final int FIRST_VALUES = 5;
    private static final int MAX_KINDS_SHOWN = 60;
    private static final int MAX_GAPS_SHOWN = 10;
    private static final int MAX_TEXT_SHOWN = 60;

    /** A channel as its file holds it. */
    private record Stored(Channel channel, double rateHz, List<Float> firstValues) {}

    private final Recording recording;
    private final boolean listMarkers;
    private final double rateHz;
    private final List<Stored> channels = new ArrayList<>();
    private final Map<String, Long> markerCounts;

    Inspection(Recording recording, boolean listMarkers) throws IOException {
        this.recording = recording;
        this.listMarkers = listMarkers;
        rateHz = recording.layout().rateHz();
        markerCounts = recording.markers().stream()
                .collect(Collectors.groupingBy(Marker::label, TreeMap::new, Collectors.counting()));
        int width = recording.layout().count();
        int count = (int) Math.min(FIRST_VALUES, recording.sampleCount());
        float[] frames = new float[count * width];
        recording.read(0, count, frames);
        for (Channel channel : recording.layout().channels()) {
            int index = channels.size();
            channels.add(new Stored(
                    channel,
                    rateHz,
                    IntStream.range(0, count)
                            .mapToObj(t -> frames[t * width + index])
                            .toList()));
        }
        for (SlowChannel slow : recording.slowChannels()) {
            Stored raised = channels.get(slow.index());
            channels.set(
                    slow.index(),
                    new Stored(
                            raised.channel(),
                            slow.rateHz(),
                            IntStream.range(0, slow.firstValues().length)
                                    .mapToObj(t -> slow.firstValues()[t])
                                    .toList()));
        }
    }

    Map<String, Object> toJson() {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("format", format());
        json.put("channels", recording.layout().names());
        json.put("rateHz", rateHz);
        json.put("samples", recording.sampleCount());
        json.put("durationS", recording.sampleCount() / rateHz);
        json.put("markers", recording.markers().size());
        json.put("markerCounts", markerCounts);
        json.put("gaps", recording.gaps());
        json.put("units", byName(stored -> stored.channel().unit()));
        json.put("kinds", byName(stored -> stored.channel().kind().label()));
        json.put("kindSources", byName(stored -> stored.channel().kindSource().label()));
        json.put(
                "badChannels",
                recording.layout().channels().stream()
                        .filter(Channel::bad)
                        .map(Channel::name)
                        .toList());
        json.put("channelRatesHz", byName(Stored::rateHz));
        // JSON has no NaN.
        json.put(
                "firstValuesUv",
                byName(channel -> channel.firstValues().stream()
                        .map(value -> Float.isFinite(value) ? value : null)
                        .toList()));
        json.put("simulated", recording.simulated());
        json.put("warnings", recording.warnings());
        if (recording instanceof Session session) {
            json.put("complete", session.isComplete());
        }
        if (listMarkers) {
            json.put("markerList", recording.markers());
        }
        return json;
    }

    String describe() {
        List<String> lines = new ArrayList<>();
        lines.add(shown(format(), Integer.MAX_VALUE) + (recording.simulated() ? ", SIMULATED DATA" : ""));
        lines.add(counted(channels.size(), "channel") + " at " + Words.number(rateHz) + " Hz, "
                + counted(recording.sampleCount(), "sample") + " (" + seconds(recording.sampleCount()) + "), "
                + counted(recording.markers().size(), "marker") + ", "
                + counted(recording.gaps().size(), "gap"));
        table(
                lines,
                List.of("Channel", "Kind", "Kind from", "Unit", "Hz", "First values"),
                channels.stream()
                        .map(stored -> List.of(
                                stored.channel().name(),
                                stored.channel().kind().label()
                                        + (stored.channel().bad() ? ", bad" : ""),
                                stored.channel().kindSource().label(),
                                stored.channel().unit(),
                                Words.number(stored.rateHz()),
                                stored.firstValues().stream()
                                        .map(Inspection::value)
                                        .collect(Collectors.joining("  ")))),
                channels.size());
        if (listMarkers) {
            table(
                    lines,
                    List.of("Sample", "Time", "Lasts", "Marker"),
                    recording.markers().stream()
                            .map(marker -> List.of(
                                    Long.toString(marker.sample()),
                                    seconds(marker.sample()),
                                    seconds(marker.durationSamples()),
                                    shown(marker.label(), Integer.MAX_VALUE))),
                    recording.markers().size());
        } else {
            table(
                    lines,
                    List.of("Marker", "Count"),
                    markerCounts.entrySet().stream()
                            .limit(MAX_KINDS_SHOWN)
                            .map(kind -> List.of(kind.getKey(), kind.getValue().toString())),
                    markerCounts.size());
        }
        table(
                lines,
                List.of("Gap at", "Lost"),
                recording.gaps().stream()
                        .limit(MAX_GAPS_SHOWN)
                        .map(gap -> List.of(
                                seconds(gap.sample()), gap.lostSamples() > 0 ? seconds(gap.lostSamples()) : "unknown")),
                recording.gaps().size());
        return String.join("\n", lines);
    }

    private String format() {
        return recording instanceof Session ? "Cortiloop session" : recording.description();
    }

    private Map<String, Object> byName(Function<Stored, Object> fact) {
        Map<String, Object> facts = new LinkedHashMap<>();
        channels.forEach(stored -> facts.put(stored.channel().name(), fact.apply(stored)));
        return facts;
    }

    private static void table(List<String> lines, List<String> heading, Stream<List<String>> body, int rowCount) {
        if (rowCount == 0) {
            return;
        }
        List<List<String>> rows = Stream.concat(Stream.of(heading), body).toList();
        int last = heading.size() - 1;
        int[] widths = IntStream.range(0, last)
                .map(c -> rows.stream()
                        .mapToInt(row -> shown(row.get(c), MAX_TEXT_SHOWN).length())
                        .max()
                        .orElse(0))
                .toArray();
        lines.add("");
        for (List<String> row : rows) {
            StringBuilder line = new StringBuilder();
            for (int c = 0; c < last; c++) {
                String cell = shown(row.get(c), MAX_TEXT_SHOWN);
                line.append(cell).append(" ".repeat(widths[c] - cell.length() + 2));
            }
            lines.add(line.append(row.get(last)).toString());
        }
        if (rowCount > rows.size() - 1) {
            lines.add("and " + (rowCount - rows.size() + 1) + " more");
        }
    }

    /** A file's text must not steer the terminal. */
    private static String shown(String text, int maxLength) {
        return (text.length() > maxLength ? text.substring(0, maxLength) + "..." : text).replaceAll("\\p{Cc}", " ");
    }

    private static String value(float value) {
        return Float.isFinite(value)
                ? new BigDecimal(Float.toString(value)).stripTrailingZeros().toPlainString()
                : "invalid";
    }

    private String seconds(long samples) {
        return Words.number(Math.rint(samples / rateHz * 1e4) / 1e4) + " s";
    }

    private static String counted(long count, String noun) {
        return count + " " + noun + (count == 1 ? "" : "s");
    }
}
