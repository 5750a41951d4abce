package org.cortiloop.drivers.export;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.SimulationLabel;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Gap;
import org.cortiloop.dsp.signal.Marker;

/** The recording that is being exported, as the writers see it. */
final class ExportSource {
    private static final int BLOCK_FLOATS = 1 << 18;

    /** Is lent each block of frames in turn. */
    interface Sink {
        void accept(long firstFrame, int frameCount, float[] frames) throws IOException;
    }

    final ChannelLayout layout;
    final long sampleCount;
    final boolean simulated;

    /** The recording's own, with the label of simulated data if it should have one. */
    final List<Marker> markers;

    /** Those that lie between two samples. */
    final List<Gap> gaps;

    final List<String> notes = new ArrayList<>();
    private final Recording recording;
    private final DoubleConsumer progress;

    ExportSource(Recording recording, DoubleConsumer progress) {
        this.recording = recording;
        this.progress = progress;
        layout = recording.layout();
        sampleCount = recording.sampleCount();
        simulated = recording.simulated();
        markers = new ArrayList<>(recording.markers());
        if (simulated && markers.stream().noneMatch(SimulationLabel::is)) {
            markers.add(0, SimulationLabel.MARKER);
        }
        gaps = recording.gaps().stream()
                .filter(gap -> gap.sample() > 0 && gap.sample() < sampleCount)
                .toList();
        if (!recording.slowChannels().isEmpty()) {
            notes.add("Slower channels were brought up to " + Words.number(layout.rateHz()) + " Hz.");
        }
    }

    /** Goes through all frames, while the progress goes from one fraction to the other. */
    void forEachBlock(double fromFraction, double toFraction, Sink sink) throws IOException {
        int blockFrames = BLOCK_FLOATS / layout.count();
        float[] frames = new float[blockFrames * layout.count()];
        for (long first = 0; first < sampleCount; first += blockFrames) {
            int count = (int) Math.min(blockFrames, sampleCount - first);
            recording.read(first, count, frames);
            sink.accept(first, count, frames);
            progress.accept(fromFraction + (toFraction - fromFraction) * (first + count) / sampleCount);
        }
    }

    /** Seconds to the nanosecond, with no exponent and no trailing zeros. */
    static String seconds(double seconds) {
        return BigDecimal.valueOf(seconds)
                .setScale(9, RoundingMode.HALF_EVEN)
                .stripTrailingZeros()
                .toPlainString();
    }
}
