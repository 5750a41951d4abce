package org.cortiloop.drivers.export;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.cortiloop.drivers.brainvision.BrainVisionWriter;
import org.cortiloop.drivers.parsing.MarkerText;
import org.cortiloop.dsp.signal.Gap;
import org.cortiloop.dsp.signal.Marker;

/** Writes float32 BrainVision files, which hold every value exactly. */
final class BrainVisionExport {
    private BrainVisionExport() {}

    /** @param stem the files' path within the destination, without an extension */
    static void write(ExportSource source, Staging staging, String stem) throws IOException {
        Path vhdr = staging.file(stem + ".vhdr");
        staging.file(stem + ".vmrk");
        staging.file(stem + ".eeg");
        staging.requireSpace(source.sampleCount * source.layout.count() * Float.BYTES);
        Map<Long, Gap> unwritten = new HashMap<>();
        source.gaps.forEach(gap -> unwritten.put(gap.sample(), gap));
        try (BrainVisionWriter writer = new BrainVisionWriter(vhdr, source.layout, null)) {
            for (Marker marker : MarkerText.withGaps(source.markers, source.gaps)) {
                Gap gap = MarkerText.isSegmentStart(marker) ? unwritten.remove(marker.sample()) : null;
                if (gap != null) {
                    writer.writeGap(gap);
                } else {
                    String type = marker.type().isEmpty() ? MarkerText.COMMENT : marker.type();
                    writer.writeMarker(
                            new Marker(marker.sample(), marker.durationSamples(), type, marker.description()));
                }
            }
            source.forEachBlock(0, 1, (first, count, frames) -> writer.writeFrames(frames, 0, count));
        }
    }
}
