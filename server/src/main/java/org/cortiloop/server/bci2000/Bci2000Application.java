package org.cortiloop.server.bci2000;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.cortiloop.drivers.bci2000.Parameters;
import org.cortiloop.server.paradigm.cursor.CursorType;
import org.cortiloop.server.paradigm.speller.SpellerType;

/** The applications that can be imported, each with the parameters that tell it and the filters that it may have. */
enum Bci2000Application {
    CURSOR(
            CursorType.NAME,
            "Targets CursorPos PreFeedbackDuration",
            "ModelOrder WindowLength FirstBinCenter BinWidth SpectralEstimator",
            "SpatialFilter ARFilter|SpectralEstimator|WindowingFilter|ARSpectrum LinearClassifier|LPFilter|ExpressionFilter Normalizer"),
    SPELLER(
            SpellerType.NAME,
            "TargetDefinitions NumMatrixRows TextToSpell",
            "EpochLength EpochsToAverage",
            "SpatialFilter|P3TemporalFilter LinearClassifier Normalizer");

    final String paradigm;

    private final String ofApplication;
    private final String ofProcessing;
    private final String filters;

    Bci2000Application(String paradigm, String ofApplication, String ofProcessing, String filters) {
        this.paradigm = paradigm;
        this.ofApplication = ofApplication;
        this.ofProcessing = ofProcessing;
        this.filters = filters;
    }

    /** By the last file that holds one application's parameters alone, or else one signal chain's. */
    static Optional<Bci2000Application> of(List<Parameters> files) {
        return lastTold(files, task -> task.ofApplication).or(() -> lastTold(files, task -> task.ofProcessing));
    }

    /** A filter's place in the chain, or -1 if it has none. Those of one stage may come in any order. */
    int stageOf(String filter) {
        String[] stages = filters.split(" ", -1);
        return IntStream.range(0, stages.length)
                .filter(stage -> filter.matches("(?i)" + stages[stage]))
                .findFirst()
                .orElse(-1);
    }

    private static Optional<Bci2000Application> lastTold(
            List<Parameters> files, Function<Bci2000Application, String> names) {
        return files.stream()
                .map(file -> Arrays.stream(values())
                        .filter(task -> Arrays.stream(names.apply(task).split(" "))
                                .anyMatch(name -> file.originOf(name).isPresent()))
                        .toList())
                .filter(told -> told.size() == 1)
                .map(told -> told.get(0))
                .reduce((earlier, later) -> later);
    }
}
