package org.cortiloop.server.training.explain;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongConsumer;
import org.cortiloop.decoders.classify.Inputs;
import org.cortiloop.drivers.parsing.BinarySearch;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Gap;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.server.training.classifier.Dataset;
import org.cortiloop.server.training.classifier.Trial;
import org.cortiloop.server.training.classifier.TrialRecording;

/** Makes filtered copies of what a classifier reads of a data set. Any thread may ask for one. */
final class FilteredCopies {
    /** Kept before the first trial, for filters and for a classifier that adapts. */
    private static final double LEAD_IN_S = 30;

    /** Of all recordings together. */
    private static final long MOST_VALUES = 100_000_000;

    /** A recording's channels by their places in its frames, and its runs, of which the first has this place among all. */
    private record Part(TrialRecording source, int[] channels, List<SoundStretch> runs, int firstRun) {}

    private final Dataset data;
    private final List<Part> parts = new ArrayList<>();
    private final Spectrum spectrum;

    /** Throws {@link InputException} if the recordings are too large, or do not fit the inputs. */
    FilteredCopies(Dataset data, Inputs inputs, LongConsumer progress) throws IOException {
        this.data = data;
        int channels = inputs.namedChannels().size();
        List<SoundStretch> all = new ArrayList<>();
        long values = 0;
        for (TrialRecording source : data.sources()) {
            List<Trial> own = data.trials().stream()
                    .filter(trial -> trial.source() == parts.size())
                    .toList();
            long from = own.isEmpty() ? 0 : Math.max(0, own.get(0).cue() - (long) (LEAD_IN_S * inputs.rateHz()));
            long samples = own.isEmpty() ? 0 : own.get(own.size() - 1).end() - from;
            values += samples * channels;
            if (values > MOST_VALUES) {
                throw new InputException(
                        "The model's channels hold more than 100 million samples from the first trial to the last, which is the limit for explain; choose a part with --span.");
            }
            Capture capture = new Capture(inputs, source, from, (int) samples);
            data.withTrials(own).play((layout, signal) -> capture, (trial, sample, score, inside) -> {}, frames -> {});
            List<SoundStretch> runs = capture.runs();
            parts.add(new Part(source, capture.channels(), runs, all.size()));
            all.addAll(runs);
            progress.accept(source.recording().sampleCount());
        }
        spectrum = new Spectrum(all, channels, inputs.rateHz());
    }

    /** How many copies the memory is sure to hold at once. */
    int fitting() {
        return (int) Math.max(
                1, Math.min(Integer.MAX_VALUE, Runtime.getRuntime().maxMemory() / 2 / spectrum.bytes() - 2));
    }

    /** Its samples are NaN outside the runs. Playing it never reads the original's recordings. */
    Dataset through(Passband band) {
        float[][] filtered = spectrum.through(band);
        return new Dataset(
                parts.stream()
                        .map(part -> part.source.with(new Copy(part, filtered)))
                        .toList(),
                data.labelling(),
                data.trials());
    }

    private final class Copy implements Recording {
        private final Part part;
        private final float[][] filtered;

        Copy(Part part, float[][] filtered) {
            this.part = part;
            this.filtered = filtered;
        }

        @Override
        public ChannelLayout layout() {
            return part.source.layout();
        }

        @Override
        public long sampleCount() {
            return part.runs.isEmpty() ? 0 : part.runs.get(part.runs.size() - 1).end();
        }

        @Override
        public List<Marker> markers() {
            return part.source.recording().markers();
        }

        @Override
        public List<Gap> gaps() {
            return part.source.recording().gaps();
        }

        @Override
        public void read(long firstFrame, int frameCount, float[] frames) {
            int width = layout().count();
            long end = firstFrame + frameCount;
            Arrays.fill(frames, 0, frameCount * width, Float.NaN);
            for (int index = BinarySearch.lastWhere(part.runs, run -> run.from() <= firstFrame);
                    index < part.runs.size() && part.runs.get(index).from() < end;
                    index++) {
                SoundStretch run = part.runs.get(index);
                long shift = spectrum.startOf(part.firstRun + index) - run.from();
                for (int i = 0; i < part.channels.length; i++) {
                    long to = run.values()[i] == null ? 0 : Math.min(end, run.end());
                    for (long frame = Math.max(firstFrame, run.from()); frame < to; frame++) {
                        frames[(int) (frame - firstFrame) * width + part.channels[i]] =
                                filtered[i][(int) (frame + shift)];
                    }
                }
            }
        }

        @Override
        public void close() {}
    }
}
