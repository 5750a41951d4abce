package org.cortiloop.drivers.xdf;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.cortiloop.drivers.parsing.BinaryFile;
import org.cortiloop.drivers.parsing.BlockedFrames;
import org.cortiloop.drivers.parsing.ChannelNames;
import org.cortiloop.drivers.parsing.ChannelTypes;
import org.cortiloop.drivers.parsing.FileLimits;
import org.cortiloop.drivers.parsing.MarkerText;
import org.cortiloop.drivers.parsing.Markers;
import org.cortiloop.drivers.parsing.Numbers;
import org.cortiloop.drivers.parsing.SampleType;
import org.cortiloop.drivers.parsing.Unit;
import org.cortiloop.drivers.recording.ReadOptions;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.StoredRecording;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.Channel;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Marker;

/** Makes a recording of one signal stream of a file, with the markers of all its marker streams. */
final class XdfReader {
    private static final double RATE_AGREEMENT = 0.005;
    private static final long MAX_MARKER_CHARACTERS = 32 << 20;

    private final BinaryFile file;
    private final ReadOptions options;
    private final List<String> warnings = new ArrayList<>();
    private final List<Marker> markers = new ArrayList<>();
    private long earlyMarkers;
    private long markerCharacters;

    XdfReader(BinaryFile file, ReadOptions options) {
        this.file = file;
        this.options = options;
    }

    Recording open() throws IOException {
        List<XdfStream> streams = Chunks.streamsOf(file, warnings);
        XdfStream signal = choose(streams.stream()
                .filter(stream -> stream.info.isSignal() && stream.hasSamples())
                .toList());
        XdfStreamHeader info = signal.info;
        List<Unit> units = IntStream.range(0, FileLimits.requireChannelCount(info.channelCount()))
                .mapToObj(c -> unit(info, c))
                .toList();
        if (options.scaleUv() == null
                && IntStream.range(0, units.size())
                        .anyMatch(c -> info.about(c, "unit").isEmpty())) {
            warnings.add("The stream names no unit for some channels, "
                    + (info.isBrainSignal() ? "which were taken to be in microvolts" : "so they have none")
                    + "; --scale-uv says how many microvolts a stored value is.");
        }
        List<Channel> channels = IntStream.range(0, units.size())
                .mapToObj(c -> ChannelTypes.typed(
                        units.get(c).channel(info.about(c, "label"), 0),
                        info.about(c, "type"),
                        info.type(),
                        Channel.KindSource.FILE))
                .toList();
        ChannelLayout layout = new ChannelLayout(ChannelNames.distinct(channels, warnings), info.rateHz());
        XdfFrames frames = new XdfFrames(
                file, signal, units.stream().mapToDouble(Unit::factor).toArray(), warnings);
        double measuredHz = frames.stamps().measuredRateHz();
        if (Math.abs(measuredHz / info.rateHz() - 1)
                > RATE_AGREEMENT + frames.stamps().rateUncertainty()) {
            warnings.add(
                    "The stream says " + Words.number(info.rateHz()) + " Hz, which was used, but its time stamps show "
                            + Words.number(Math.rint(measuredHz * 100) / 100) + " Hz.");
        }
        for (XdfStream stream : streams) {
            if (stream.info.isMarkers()) {
                stream.forEachSample(
                        file,
                        warnings,
                        (values, position, timeS, first) -> addMarker(
                                text(stream.info, values), frames.stamps().sampleAt(timeS)));
            }
        }
        Markers.warnOfEarly(earlyMarkers, warnings);
        return new StoredRecording(
                "XDF, stream " + Numbers.quote(info.name()),
                layout,
                frames.sampleCount(),
                markers,
                frames.stamps().gaps(),
                List.of(),
                warnings,
                new BlockedFrames(layout.count(), frames.sampleCount(), frames),
                file);
    }

    private XdfStream choose(List<XdfStream> signals) {
        if (signals.isEmpty()) {
            throw new InputException(
                    "No stream has samples at a regular rate; the file holds only markers, or is cut short.");
        }
        String names = Words.list(signals.stream()
                .map(stream -> Numbers.quote(stream.info.name()))
                .toList());
        String wanted = options.stream();
        List<XdfStream> fitting = signals.stream()
                .filter(stream -> wanted == null || stream.info.name().equalsIgnoreCase(wanted.strip()))
                .toList();
        XdfStream chosen = fitting.stream()
                .max(Comparator.comparing((XdfStream stream) -> stream.info.isBrainSignal())
                        .thenComparingDouble(stream -> stream.info.channelCount() * stream.info.rateHz()))
                .orElseThrow(() -> new InputException(
                        "There is no signal stream '" + wanted + "'; the streams are " + names + "."));
        if (fitting.size() > 1) {
            warnings.add("Of the streams " + names + " only " + Numbers.quote(chosen.info.name())
                    + " was read; --stream chooses another.");
        }
        return chosen;
    }

    private Unit unit(XdfStreamHeader info, int channel) {
        String named = info.about(channel, "unit");
        Double scaleUv = options.scaleUv();
        if (!named.isEmpty()) {
            return Unit.of(named);
        }
        return scaleUv != null
                ? new Unit(Channel.MICROVOLTS, scaleUv)
                : info.isBrainSignal() ? Unit.MICROVOLTS : Unit.NONE;
    }

    private static String text(XdfStreamHeader info, ChunkCursor values) throws IOException {
        StringJoiner text = new StringJoiner(",");
        SampleType type = info.format();
        for (int c = 0; c < info.channelCount(); c++) {
            if (type == null) {
                text.add(values.text(values.varint()));
            } else {
                ByteBuffer value = values.take(type.bytes());
                text.add(Words.number(type.get(value, value.position())));
            }
        }
        return text.toString();
    }

    private void addMarker(String text, long sample) {
        markerCharacters += text.length();
        if (markerCharacters > MAX_MARKER_CHARACTERS) {
            throw new InputException("The markers hold more than " + (MAX_MARKER_CHARACTERS >> 20)
                    + " MiB of text, which is the limit; split the recording.");
        }
        if (sample < 0) {
            earlyMarkers++;
        } else if (!text.isBlank()) {
            Marker parsed = MarkerText.parse(text);
            FileLimits.add(markers, new Marker(sample, 0, parsed.type(), parsed.description()));
        }
    }
}
