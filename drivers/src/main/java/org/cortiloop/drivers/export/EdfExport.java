package org.cortiloop.drivers.export;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cortiloop.drivers.parsing.MarkerText;
import org.cortiloop.drivers.parsing.SampleType;
import org.cortiloop.drivers.parsing.Timeline;
import org.cortiloop.drivers.parsing.Triggers;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.Channel;
import org.cortiloop.dsp.signal.Gap;
import org.cortiloop.dsp.signal.Marker;

/** Writes EDF+ or BDF+. A first pass finds each channel's range, so that nothing is clipped. */
final class EdfExport {
    private static final int MAX_SIGNALS = 9999;
    private static final int LABEL_CHARACTERS = 16;
    private static final double NOTEWORTHY_STEP_UV = 0.5;

    private final ExportSource source;
    private final SampleType type;
    private final ExportOptions options;
    private final String family;
    private final int channelCount;
    private final EdfRecords records;
    private final long recordCount;

    EdfExport(ExportSource source, SampleType type, ExportOptions options) {
        this.source = source;
        this.type = type;
        this.options = options;
        family = type == SampleType.INT16 ? "EDF" : "BDF";
        channelCount = source.layout.count();
        if (channelCount >= MAX_SIGNALS) {
            throw new InputException(
                    family + "+ holds at most " + (MAX_SIGNALS - 1) + " channels; export to brainvision instead.");
        }
        records = EdfRecords.choose(source, channelCount * type.bytes());
        recordCount = (source.sampleCount - 1) / records.frames() + 1;
    }

    void write(Staging staging, String name) throws IOException {
        Path file = staging.file(name);
        staging.requireSpace(source.sampleCount * channelCount * type.bytes());
        Extremes extremes = new Extremes(channelCount);
        source.forEachBlock(0, 0.4, extremes::add);
        List<EdfScale> scales = IntStream.range(0, channelCount)
                .mapToObj(c -> EdfScale.of(source.layout.channels().get(c), extremes, c, type))
                .toList();
        noteLosses(scales, extremes);
        EdfAnnotations annotations = annotations(extremes.holes);
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file), 1 << 18)) {
            out.write(header(labels(extremes), scales, annotations.bytesPerRecord() / type.bytes()));
            RecordWriter writer = new RecordWriter(out, scales, annotations);
            source.forEachBlock(0.4, 1, writer::add);
            writer.finish();
        }
    }

    private EdfAnnotations annotations(List<Marker> holes) {
        Map<Boolean, List<Gap>> timed = source.gaps.stream()
                .collect(Collectors.partitioningBy(gap -> records.keepsGaps() && gap.lostSamples() > 0));
        List<Gap> annotated = timed.getOrDefault(false, List.of());
        List<Marker> markers = new ArrayList<>(MarkerText.withGaps(source.markers, annotated));
        markers.addAll(holes);
        long storedFrames = recordCount * records.frames();
        if (storedFrames > source.sampleCount) {
            markers.add(new Marker(source.sampleCount, storedFrames - source.sampleCount, "", MarkerText.PADDING));
            source.notes.add("The last record was filled up with " + (storedFrames - source.sampleCount)
                    + " repeats of the last sample, annotated as " + MarkerText.PADDING + ".");
        }
        if (!annotated.isEmpty()) {
            source.notes.add("Gaps that are annotated as New Segment, while the file's time runs straight on: "
                    + annotated.size() + ".");
        }
        return new EdfAnnotations(
                markers,
                Timeline.of(records.rateHz(), timed.getOrDefault(true, List.of())),
                storedFrames,
                recordCount,
                type);
    }

    private void noteLosses(List<EdfScale> scales, Extremes extremes) {
        List<Channel> channels = source.layout.channels();
        IntStream.range(0, channelCount)
                .filter(c -> channels.get(c).isVoltage()
                        && scales.get(c).step() > NOTEWORTHY_STEP_UV
                        && (extremes.fractional[c] || scales.get(c).step() != 1))
                .boxed()
                .max(Comparator.comparingDouble(c -> scales.get(c).step()))
                .ifPresent(c -> source.notes.add(
                        "To hold its whole range, " + channels.get(c).name() + " is stored in steps of "
                                + Words.number(scales.get(c).step()) + " \u00B5V, the coarsest of all channels; "
                                + (type == SampleType.INT16 ? "bdf is 256 times finer." : "brainvision is exact.")));
        IntStream.range(0, channelCount)
                .filter(c -> scales.get(c).triggerLinesOnly())
                .forEach(c ->
                        source.notes.add("Of " + channels.get(c).name() + ", only the 16 trigger lines were kept."));
        if (!extremes.holes.isEmpty()) {
            source.notes.add(family
                    + " has no way to say that a value is missing: such values are stored as the channel's lowest, under the annotation "
                    + extremes.holes.get(0).description() + ".");
        }
        if (!records.isExact(source.layout.rateHz())) {
            source.notes.add("The header cannot hold the rate exactly: it gives " + records.rateHz() + " Hz for "
                    + source.layout.rateHz() + " Hz.");
        }
    }

    private List<String> labels(Extremes extremes) {
        Set<String> taken = new HashSet<>(Set.of("EDF Annotations", "BDF Annotations"));
        List<String> labels = new ArrayList<>();
        List<String> changes = new ArrayList<>();
        for (String name : source.layout.names()) {
            // Readers take a channel of such a name for whole-numbered codes.
            String plain =
                    ascii(name) + (Triggers.isChannelName(name) && extremes.fractional[labels.size()] ? "_" : "");
            String label = cut(plain, LABEL_CHARACTERS);
            for (int copy = labels.size() + 1; !taken.add(label); copy++) {
                label = cut(plain, LABEL_CHARACTERS - ("-" + copy).length()) + "-" + copy;
            }
            labels.add(label);
            if (!label.equals(name)) {
                changes.add(name + " to " + label);
            }
        }
        if (!changes.isEmpty()) {
            source.notes.add("To fit 16 plain characters, channels were renamed: " + Words.list(changes) + ".");
        }
        return labels;
    }

    private byte[] header(List<String> labels, List<EdfScale> scales, int annotationSamples) {
        String participant = options.participant() == null
                ? "X"
                : ascii(options.participant()).replace(' ', '_');
        int digitalMax = scales.get(0).digitalMax();
        StringBuilder header = new StringBuilder(type == SampleType.INT16 ? "0       " : "\u00FFBIOSEMI")
                .append(pad(participant + " X X X", 80))
                .append(pad("Startdate X X X Cortiloop" + (source.simulated ? " Simulated_data" : ""), 80))
                // The format's own way to say that the date is withheld.
                .append("01.01.8500.00.00")
                .append(pad(256 * (channelCount + 2), 8))
                .append(pad(family + (records.keepsGaps() ? "+D" : "+C"), 44))
                .append(pad(recordCount, 8))
                .append(pad(records.seconds().toPlainString(), 8))
                .append(pad(channelCount + 1, 4));
        return header.append(fields(16, labels::get, family + " Annotations"))
                .append(fields(80, c -> "", ""))
                .append(fields(8, c -> ascii(scales.get(c).unit()), ""))
                .append(fields(8, c -> scales.get(c).low().toPlainString(), -1))
                .append(fields(8, c -> scales.get(c).high().toPlainString(), 1))
                .append(fields(8, c -> -digitalMax - 1, -digitalMax - 1))
                .append(fields(8, c -> digitalMax, digitalMax))
                .append(fields(80, c -> "", ""))
                .append(fields(8, c -> records.frames(), annotationSamples))
                .append(fields(32, c -> "", ""))
                .toString()
                .getBytes(StandardCharsets.ISO_8859_1);
    }

    private String fields(int width, IntFunction<Object> ofChannel, Object ofAnnotations) {
        return IntStream.range(0, channelCount)
                        .mapToObj(c -> pad(ofChannel.apply(c), width))
                        .collect(Collectors.joining())
                + pad(ofAnnotations, width);
    }

    private static String pad(Object value, int width) {
        String text = cut(value.toString(), width);
        return text + " ".repeat(width - text.length());
    }

    private static String cut(String text, int width) {
        return text.substring(0, Math.min(width, text.length())).strip();
    }

    private static String ascii(String text) {
        String spelt =
                text.replaceAll("[\u00B5\u03BC]", "u").replace("\u00B0", "deg").replace("\u00DF", "ss");
        return Normalizer.normalize(spelt, Normalizer.Form.NFD)
                .replaceAll("\\p{M}", "")
                .replaceAll("[^ -~]", "_");
    }

    /** Gathers frames into records. */
    private final class RecordWriter {
        private final OutputStream out;
        private final List<EdfScale> scales;
        private final EdfAnnotations annotations;
        private final double[] origins;
        private final double[] steps;
        private final byte[] record;
        private final float[] lastFrame = new float[channelCount];
        private long written;

        RecordWriter(OutputStream out, List<EdfScale> scales, EdfAnnotations annotations) {
            this.out = out;
            this.scales = scales;
            this.annotations = annotations;
            origins = scales.stream().mapToDouble(EdfScale::origin).toArray();
            steps = scales.stream().mapToDouble(EdfScale::step).toArray();
            record = new byte[records.frames() * channelCount * type.bytes() + annotations.bytesPerRecord()];
        }

        void add(long firstFrame, int frameCount, float[] frames) throws IOException {
            for (int done = 0; done < frameCount; ) {
                int within = (int) ((firstFrame + done) % records.frames());
                int count = Math.min(frameCount - done, records.frames() - within);
                for (int c = 0; c < channelCount; c++) {
                    put(c, within, frames, done, count);
                }
                done += count;
                if (within + count == records.frames()) {
                    annotations.fill(record, firstFrame + done - records.frames());
                    out.write(record);
                }
            }
            written = firstFrame + frameCount;
            System.arraycopy(frames, (frameCount - 1) * channelCount, lastFrame, 0, channelCount);
        }

        void finish() throws IOException {
            while (written % records.frames() != 0) {
                add(written, 1, lastFrame);
            }
        }

        private void put(int channel, int within, float[] frames, int firstFrame, int count) {
            EdfScale scale = scales.get(channel);
            int width = type.bytes();
            int at = (channel * records.frames() + within) * width;
            for (int frame = firstFrame; frame < firstFrame + count; frame++) {
                float value = frames[frame * channelCount + channel];
                double kept = scale.triggerLinesOnly() ? (double) ((long) value & Triggers.LINES) : value;
                long stored = (Float.isFinite(value) ? Math.round((kept - origins[channel]) / steps[channel]) : 0)
                        - scale.digitalMax()
                        - 1;
                if (stored > scale.digitalMax() || stored < -scale.digitalMax() - 1) {
                    throw new InputException(
                            "The recording changed while it was exported; try again once it is complete.");
                }
                for (int b = 0; b < width; b++) {
                    record[at++] = (byte) (stored >> (8 * b));
                }
            }
        }
    }
}
