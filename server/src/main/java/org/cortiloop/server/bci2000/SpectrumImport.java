package org.cortiloop.server.bci2000;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.StepClock;

/** The window, the autoregressive model and its bins, as a {@code features} section with the bins that are weighed. */
final class SpectrumImport {
    /** The last version that is known to have half tapers, and the first that is known to have whole ones. */
    private static final int HALF_TAPERS_UNTIL = 2014, WHOLE_TAPERS_FROM = 2022;

    private static final int FAULTY_LINE_FROM = 2023;
    private static final int LONGEST_SOUND_LINE = 1024;

    private final SetUp setUp;
    private final double firstHz;
    private final double widthHz;
    private final int binCount;
    private final List<ClassifierRow> rows;
    private final List<Integer> bins;

    SpectrumImport(SetUp setUp, List<ClassifierRow> allRows) {
        this.setUp = setUp;
        int estimator = setUp.whole("SpectralEstimator", 1, 0, 2);
        if (estimator != 1) {
            throw setUp.refusal(
                    "SpectralEstimator",
                    "is " + (estimator == 0 ? "0 (none)" : "2 (FFT)")
                            + ", and only 1 (AR) is supported; change it, and calibrate again.");
        }
        firstHz = centreHz("FirstBinCenter", "0Hz");
        widthHz = setUp.quantity("BinWidth", setUp.text("BinWidth", "3Hz"), "Hz");
        double lastHz = centreHz("LastBinCenter", "30Hz");
        if (widthHz <= 0 || lastHz < firstHz) {
            throw setUp.refusal(widthHz <= 0 ? "BinWidth" : "LastBinCenter", "leaves no bin; correct it.");
        }
        binCount = (int) Math.floor((lastHz - firstHz) / widthHz + 1 + 1e-9);
        rows = allRows.stream().filter(ClassifierRow::counts).toList();
        bins = rows.stream().map(this::binOf).distinct().sorted().toList();
    }

    DraftSection features() {
        int outputType = setUp.whole("OutputType", 0, 0, 2);
        if (outputType == 2) {
            throw setUp.refusal(
                    "OutputType",
                    "is 2 (AR coefficients), and only amplitude and power are supported;"
                            + " change it, and calibrate again.");
        }
        List<List<Double>> bands = bins.stream()
                .map(bin -> List.of(
                        SetUp.readable(firstHz + (bin - 0.5) * widthHz),
                        SetUp.readable(firstHz + (bin + 0.5) * widthHz)))
                .toList();
        double windowS = setUp.seconds("WindowLength", "0.5s");
        int order = setUp.whole("ModelOrder", 16, 1, 256);
        if (!Double.isNaN(setUp.rateHz()) && StepClock.samplesWithin(windowS, setUp.rateHz()) <= order) {
            throw setUp.refusal(
                    "WindowLength", "holds too few samples for a ModelOrder of " + order + "; correct one of them.");
        }
        if (!setUp.hasBlocks()) {
            setUp.note("SamplingRate or SampleBlockSize is missing, so a step lasts " + Words.number(setUp.blockMs())
                    + " ms. For BCI2000's own blocks, name the amplifier's parameter file as well.");
        }
        return new DraftSection()
                .put(
                        "channels",
                        rows.stream().map(ClassifierRow::channel).distinct().toList())
                .put("bandsHz", bands)
                .put("windowMs", SetUp.readable(1000 * windowS))
                .put("stepMs", setUp.blockMs())
                .put("order", order)
                .put("scale", outputType == 0 ? "amplitude" : "power")
                .put("detrend", detrend(windowS))
                .put("taper", taper(), "rectangular")
                .put("pointsPerBand", setUp.whole("EvaluationsPerBin", 15, 1, 1000), 15)
                .put(
                        "foldBands",
                        bands.get(0).get(0) < 0 || bands.get(bands.size() - 1).get(1) > setUp.rateHz() / 2,
                        false);
    }

    /** By channel, one for each band. */
    Map<String, List<Double>> weightsOf(int output) {
        Map<String, List<Double>> weights = new LinkedHashMap<>();
        for (ClassifierRow row : rows) {
            if (row.output() == output) {
                List<Double> own = weights.computeIfAbsent(
                        row.channel(), any -> new ArrayList<>(Collections.nCopies(bins.size(), 0.0)));
                int band = bins.indexOf(binOf(row));
                own.set(band, own.get(band) + row.weight());
            }
        }
        return weights;
    }

    private int binOf(ClassifierRow row) {
        return row.index(setUp, "Hz", firstHz, widthHz, binCount);
    }

    private double centreHz(String name, String fallback) {
        double hz = setUp.quantity(name, setUp.text(name, fallback), "Hz");
        if (hz < 0 || hz > setUp.rateHz() / 2) {
            throw setUp.refusal(name, "must lie between 0 and half of the SamplingRate; correct it.");
        }
        return hz;
    }

    private String detrend(double windowS) {
        int detrend = setUp.whole("Detrend", 0, 0, 2);
        if (detrend < 2) {
            return detrend == 0 ? "none" : "mean";
        }
        if (windowS * setUp.rateHz() >= LONGEST_SOUND_LINE + 1) {
            setUp.note("Detrend is 2, which overflows in BCI2000 for windows of over " + LONGEST_SOUND_LINE
                    + " samples. Here it is the true line, so the numbers differ.");
            return "line";
        }
        if (setUp.versionYear().orElse(0) >= FAULTY_LINE_FROM) {
            setUp.note("Detrend is 2, whose slope misses the last sample in BCI2000 from 2023 on. That is kept;"
                    + " 'detrend: line' gives the true line.");
            return "line-2023";
        }
        if (setUp.versionYear().isEmpty()) {
            setUp.note(
                    "Detrend is 2, taken as the true line. For the numbers of BCI2000 from 2023 on, set 'detrend: line-2023'.");
        }
        return "line";
    }

    private String taper() {
        int function = setUp.whole("WindowFunction", 0, 0, 3);
        String name = List.of("rectangular", "hamming", "hann", "blackman").get(function);
        int year = setUp.versionYear().orElse(WHOLE_TAPERS_FROM - 1);
        if (function > 0 && year > HALF_TAPERS_UNTIL && year < WHOLE_TAPERS_FROM) {
            setUp.note(
                    "WindowFunction is taken as BCI2000 has it from 2022 on. For the numbers of 2014 and before, set 'taper: half-"
                            + name + "'.");
        }
        return function > 0 && year <= HALF_TAPERS_UNTIL ? "half-" + name : name;
    }
}
