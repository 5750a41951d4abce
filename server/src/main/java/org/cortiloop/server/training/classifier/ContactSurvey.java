package org.cortiloop.server.training.classifier;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.statistics.Descriptive;

/** Looks at short pieces from all over a recording for contacts that are dead or noisy most of the time. */
final class ContactSurvey {
    private static final int PIECES = 16, PIECE_FRAMES = 32;
    /** In amplitude. Sound contacts differ far less. */
    private static final double NOISY_FACTOR = 10;

    private final TrialRecording source;
    /** For each channel, the median over the pieces of how far it moves from sample to sample. */
    private final double[] movements;

    ContactSurvey(TrialRecording source) throws IOException {
        this.source = source;
        Recording recording = source.recording();
        int length = recording.layout().count();
        int frameCount = (int) Math.min(PIECE_FRAMES, recording.sampleCount());
        float[] frames = new float[frameCount * length];
        double[][] sums = new double[length][PIECES];
        for (int piece = 0; piece < PIECES; piece++) {
            recording.read((recording.sampleCount() - frameCount) * piece / PIECES, frameCount, frames);
            for (int at = length; at < frames.length; at++) {
                float change = Math.abs(frames[at] - frames[at - length]);
                sums[at % length][piece] += Float.isFinite(change) ? change : 0;
            }
        }
        movements = Arrays.stream(sums).mapToDouble(Descriptive::median).toArray();
    }

    /** Their places in a frame. */
    IntStream dead() {
        return IntStream.range(0, movements.length).filter(channel -> movements[channel] == 0);
    }

    /** A sentence on those of these channels that are far noisier than most of them, and are not listed as bad. */
    Optional<String> noiseAmong(List<String> names) {
        ChannelLayout layout = source.layout();
        Set<Integer> bad =
                source.everBadChannels().stream().map(layout::indexOf).collect(Collectors.toSet());
        double usual = Descriptive.median(names.stream()
                .mapToDouble(name -> movements[layout.indexOf(name)])
                .toArray());
        List<String> noisy = names.stream()
                .filter(name -> !bad.contains(layout.indexOf(name)))
                .filter(name -> usual > 0 && movements[layout.indexOf(name)] > NOISY_FACTOR * usual)
                .toList();
        return noisy.isEmpty()
                ? Optional.empty()
                : Optional.of(
                        "In " + source.fileName() + ", the signal of " + Words.list(noisy) + " is over "
                                + Words.number(NOISY_FACTOR)
                                + " times as large as that of the model's other channels. If that is a bad contact, train with other --channels.");
    }
}
