package org.cortiloop.server.training.linear;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.cortiloop.dsp.burg.Band;
import org.cortiloop.dsp.statistics.Indices;
import org.cortiloop.server.plot.Axis;
import org.cortiloop.server.plot.Figure;
import org.cortiloop.server.plot.Page;
import org.cortiloop.server.plot.SiteMap;
import org.cortiloop.server.training.classifier.Dataset;
import org.cortiloop.server.training.classifier.TrialRecording;

/** Shows where the classes differ in power, by which a clinician can tell a rhythm from an artefact. */
final class BandMaps {
    private static final int MAPS = 2;

    private BandMaps() {}

    /** Takes a signed r² for each channel, and within it for each band. */
    static void add(Page page, Dataset data, List<String> channels, List<Band> bands, double[] r2, List<String> used) {
        TrialRecording source = data.sources().get(0);
        double limit = Axis.upTo("", Arrays.stream(r2)).high();
        IntToDoubleFunction peak = band -> IntStream.range(0, channels.size())
                .mapToDouble(channel -> Math.abs(r2[channel * bands.size() + band]))
                .max()
                .orElse(0);
        int[] strongest =
                Indices.descending(bands.size(), peak).limit(MAPS).sorted().toArray();
        Figure[] maps = Arrays.stream(strongest)
                .mapToObj(band -> new SiteMap(
                        IntStream.range(0, channels.size())
                                .mapToObj(channel -> new SiteMap.Site(
                                        channels.get(channel),
                                        source.layout().indexOf(channels.get(channel)),
                                        r2[channel * bands.size() + band],
                                        used.size() < channels.size() && used.contains(channels.get(channel))))
                                .toList(),
                        source.signal().gridColumns(),
                        "r\u00B2, " + bands.get(band).label(),
                        limit))
                .toArray(Figure[]::new);
        page.heading("Where the classes differ")
                .figure(
                        "Signed r\u00B2 of each window's power, in the bands that differ most. Blue is less power in "
                                + data.labelling().name(0) + " than in "
                                + data.labelling().name(1) + "."
                                + (used.size() < channels.size() ? " The model reads the ringed channels." : ""),
                        maps);
    }
}
