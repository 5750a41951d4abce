package org.cortiloop.drivers.brainvision;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cortiloop.drivers.parsing.BinaryFile;
import org.cortiloop.drivers.parsing.FileLimits;
import org.cortiloop.drivers.parsing.MarkerText;
import org.cortiloop.drivers.parsing.Numbers;
import org.cortiloop.drivers.parsing.TextFile;
import org.cortiloop.dsp.signal.Gap;
import org.cortiloop.dsp.signal.Marker;

/** The content of a .vmrk file. Every marker line counts, those of new segments and those past the data included. */
final class MarkerFile {
    private static final Pattern MARKER = Pattern.compile("(?is)Mk\\d+\\s*=(.*)");
    private static final int FIELDS = 5;

    private final List<Marker> markers = new ArrayList<>();
    private final List<Gap> notedGaps = new ArrayList<>();

    void read(Path vmrk, List<String> warnings) throws IOException {
        try (BinaryFile file = new BinaryFile(vmrk)) {
            TextFile text = new TextFile(file);
            long lostSamples = -1;
            int number = 0;
            for (String raw = text.readLine(); raw != null; raw = text.readLine()) {
                number++;
                String line = raw.strip();
                Matcher entry = MARKER.matcher(line);
                if (entry.matches()) {
                    String[] fields = entry.group(1).split(",", -1);
                    if (!text.lineEnded() && fields.length < FIELDS) {
                        warnings.add(vmrk.getFileName() + " is cut short in line " + number
                                + ", whose marker was left out.");
                        break;
                    }
                    add(parse(fields, " in line " + number + " of " + vmrk.getFileName()), lostSamples);
                    lostSamples = -1;
                } else if (line.startsWith(BrainVisionSyntax.LOST_COMMENT)) {
                    lostSamples = (long)
                            Math.min(1e15, Numbers.orNaN(line.substring(BrainVisionSyntax.LOST_COMMENT.length())));
                } else if (line.regionMatches(true, 0, "Codepage=", 0, 9)) {
                    text.useCodePage(BrainVisionSyntax.codePage(line.substring(9)));
                } else if ("comment".equals(BrainVisionSyntax.section(line))) {
                    break;
                }
            }
        }
    }

    private void add(Marker marker, long lostSamples) {
        FileLimits.add(markers, marker);
        if (lostSamples >= 0 && MarkerText.isSegmentStart(marker)) {
            notedGaps.add(new Gap(marker.sample(), lostSamples));
        }
    }

    private static Marker parse(String[] fields, String place) {
        long position = Numbers.requireWhole(BrainVisionSyntax.field(fields, 2), "The marker's position" + place);
        String points = BrainVisionSyntax.field(fields, 3);
        long duration = points.isBlank() ? 0 : Numbers.requireWhole(points, "The marker's length" + place);
        // Positions count from 1, but some writers put their first marker at 0.
        return new Marker(
                Math.max(0, position - 1),
                Math.max(0, duration),
                BrainVisionSyntax.field(fields, 0).strip(),
                BrainVisionSyntax.field(fields, 1));
    }

    List<Marker> markers() {
        return markers;
    }

    List<Gap> gaps(long sampleCount) {
        return MarkerText.gaps(
                notedGaps.stream().filter(gap -> gap.sample() <= sampleCount).toList(), markers, sampleCount);
    }
}
