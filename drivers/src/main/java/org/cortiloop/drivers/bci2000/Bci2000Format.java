package org.cortiloop.drivers.bci2000;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.cortiloop.drivers.parsing.BinaryFile;
import org.cortiloop.drivers.parsing.ChannelNames;
import org.cortiloop.drivers.parsing.InterleavedFrames;
import org.cortiloop.drivers.parsing.MarkerText;
import org.cortiloop.drivers.recording.ReadOptions;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.RecordingFormat;
import org.cortiloop.drivers.recording.StoredRecording;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.Channel;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Marker;

/** Reads BCI2000 .dat files of format 1.0 and 1.1. */
public final class Bci2000Format implements RecordingFormat {
    /** What BCI2000 itself assumes for a channel without a gain. */
    private static final String USUAL_GAIN_UV = "0.033";

    @Override
    public String name() {
        return "BCI2000";
    }

    @Override
    public boolean recognises(Path path, byte[] head) {
        return DatFile.startsOne(head);
    }

    @Override
    public Recording open(Path path, ReadOptions options) throws IOException {
        return new BinaryFile(path).handTo(Bci2000Format::open);
    }

    private static Recording open(BinaryFile file) throws IOException {
        DatHeader header = DatHeader.read(file);
        Parameter names = header.parameters().get("ChannelNames");
        Parameter gainTexts = header.parameters().get("SourceChGain");
        Parameter offsetTexts = header.parameters().get("SourceChOffset");
        List<String> warnings = new ArrayList<>();
        List<Channel> channels = new ArrayList<>();
        double[] gains = new double[header.channelCount()];
        double[] offsets = new double[gains.length];
        for (int c = 0; c < gains.length; c++) {
            Quantity gain = Quantity.parse(
                    isUnset(gainTexts.value(c)) ? USUAL_GAIN_UV : gainTexts.value(c),
                    "SourceChGain of channel " + (c + 1));
            double gainUv = gain.in("V", -6);
            gains[c] = Double.isNaN(gainUv) ? gain.number() : gainUv;
            offsets[c] = isUnset(offsetTexts.value(c))
                    ? 0
                    : Quantity.parse(offsetTexts.value(c), "SourceChOffset of channel " + (c + 1))
                            .number();
            channels.add(new Channel(names.value(c), Double.isNaN(gainUv) ? gain.unit() : Channel.MICROVOLTS, 0));
        }
        if (IntStream.range(0, gains.length).anyMatch(c -> isUnset(gainTexts.value(c)))) {
            warnings.add("SourceChGain lacks some channels; they were given BCI2000's default of " + USUAL_GAIN_UV
                    + " \u00B5V a count.");
        }
        ChannelLayout layout =
                new ChannelLayout(ChannelNames.distinct(channels, warnings), rateHz(header.parameters()));
        long dataBytes = file.size() - header.bytes();
        long sampleCount = dataBytes / header.recordBytes();
        if (dataBytes % header.recordBytes() != 0) {
            warnings.add("The file ends in the middle of a sample, which was left out.");
        }
        StateMarkers states = new StateMarkers(file, header, sampleCount, layout.rateHz());
        String description = "BCI2000 " + header.version()
                + (states.leftOut().isEmpty()
                        ? ""
                        : " (states that give no markers: " + Words.list(states.leftOut()) + ")");
        List<Marker> markers = MarkerStates.restored(states.markers(), header.parameters(), sampleCount);
        return new StoredRecording(
                description,
                layout,
                sampleCount,
                markers,
                MarkerText.gaps(List.of(), markers, sampleCount),
                List.of(),
                warnings,
                new InterleavedFrames(
                        file,
                        header.bytes(),
                        header.recordBytes(),
                        header.type(),
                        ByteOrder.LITTLE_ENDIAN,
                        offsets,
                        gains),
                file);
    }

    private static boolean isUnset(String value) {
        return value.isEmpty() || value.equalsIgnoreCase("auto");
    }

    private static double rateHz(Parameters parameters) {
        String text = parameters.get("SamplingRate").value(0);
        double rateHz = text.isEmpty()
                ? Double.NaN
                : Quantity.parse(text, "SamplingRate").in("Hz", 0);
        if (Double.isNaN(rateHz)) {
            throw new InputException("The header has no SamplingRate in Hz; the file is damaged.");
        }
        return rateHz;
    }
}
