package org.cortiloop.server.training.linear;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.cortiloop.decoders.classify.Inputs;
import org.cortiloop.decoders.classify.WindowScorer;
import org.cortiloop.decoders.features.FilteredWindows;
import org.cortiloop.decoders.tangent.TangentModel;
import org.cortiloop.decoders.tangent.TangentSpace;
import org.cortiloop.decoders.tangent.WindowCovariance;
import org.cortiloop.dsp.filter.Biquad;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.training.classifier.Dataset;
import org.jspecify.annotations.Nullable;

/**
 * The three passes through the recordings that a tangent model needs. Each serves several choices of channels at once,
 * given as places among the inputs.
 */
final class TangentPasses {
    /** Enough to make a window of few independent samples invertible, and little enough to leave weak sources visible. */
    static final double SHRINKAGE = 0.02;

    private static final int MOST_WINDOWS = 2000;
    private static final int WINDOWS_FOR_CENTRE = 250;

    private final Dataset data;
    private final Inputs inputs;
    private final List<List<Biquad>> banks;
    private final Job.Meter meter;
    private @Nullable FilteredWindows latest;

    TangentPasses(LinearSetup setup, Job.Meter meter) {
        data = setup.data();
        inputs = setup.inputs();
        this.meter = meter;
        banks = TangentModel.banks(inputs, setup.bands(), setup.notchHz());
    }

    /** The logarithm of each input's power, by channel and then by band. */
    Windows powers() throws IOException {
        Windows windows = new Windows(data, inputs.stepMs(), MOST_WINDOWS, () -> {
            double[] sums = new double[inputs.channels().size() * banks.size()];
            for (int bank = 0; bank < banks.size(); bank++) {
                for (int t = 0; t < latest().rowCount(); t++) {
                    double[] row = latest().row(bank, t);
                    for (int channel = 0; channel < row.length; channel++) {
                        sums[channel * banks.size() + bank] += row[channel] * row[channel];
                    }
                }
            }
            return List.of(Arrays.stream(sums).map(StrictMath::log).toArray());
        });
        play("Band powers", () -> this::remember, windows);
        return windows;
    }

    /** For each choice, the mean covariance of each band. */
    List<double[][][]> centres(List<int[]> choices) throws IOException {
        List<WindowCovariance> covariances = choices.stream()
                .map(choice -> new WindowCovariance(choice, inputs.windowRows(), SHRINKAGE))
                .toList();
        Windows windows = new Windows(
                data,
                inputs.stepMs(),
                WINDOWS_FOR_CENTRE,
                () -> covariances.stream()
                        .flatMap(covariance -> IntStream.range(0, banks.size())
                                .mapToObj(bank -> Arrays.stream(covariance.of(latest(), bank))
                                        .flatMapToDouble(Arrays::stream)
                                        .toArray()))
                        .toList());
        play("Centres", () -> this::remember, windows);
        return IntStream.range(0, choices.size())
                .mapToObj(choice -> IntStream.range(0, banks.size())
                        .mapToObj(bank -> TangentSpace.centreOf(
                                windows.examples(choice * banks.size() + bank).rows(), choices.get(choice).length))
                        .toArray(double[][][]::new))
                .toList();
    }

    /** For each choice the features that its model would see live, re-centring anew in each recording. */
    LinearValidation.Features features(List<int[]> choices, List<double[][][]> centres, double recentreS) {
        TangentSpace[] spaces = new TangentSpace[choices.size()];

        Supplier<WindowScorer.Function> ofSource = () -> {
            Arrays.setAll(spaces, i -> new TangentSpace(inputs, choices.get(i), SHRINKAGE, centres.get(i), recentreS));
            return (window, teaches) -> {
                for (TangentSpace space : spaces) {
                    space.take(window, teaches);
                }
                return 0;
            };
        };
        return new LinearValidation.Features(
                binding(ofSource),
                () -> Arrays.stream(spaces).map(TangentSpace::features).toList());
    }

    Windows windowsOf(LinearValidation.Features features) throws IOException {
        Windows windows = new Windows(data, inputs.stepMs(), MOST_WINDOWS, features.latest());
        data.play(meter, "Tangent space", features.binding(), windows);
        return windows;
    }

    private void play(String name, Supplier<WindowScorer.Function> ofSource, Windows windows) throws IOException {
        data.play(meter, name, binding(ofSource), windows);
    }

    private Dataset.Binding binding(Supplier<WindowScorer.Function> ofSource) {
        return (layout, signal) -> new WindowScorer(inputs, banks, layout, signal, ofSource.get());
    }

    private double remember(FilteredWindows windows, boolean teaches) {
        latest = windows;
        return 0;
    }

    private FilteredWindows latest() {
        return Objects.requireNonNull(latest);
    }
}
