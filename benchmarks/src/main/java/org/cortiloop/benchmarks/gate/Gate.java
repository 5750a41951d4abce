package org.cortiloop.benchmarks.gate;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.cortiloop.benchmarks.endtoend.EndToEnd;
import org.cortiloop.benchmarks.endtoend.Measurement;
import org.cortiloop.benchmarks.workload.BurgWorkload;
import org.cortiloop.benchmarks.workload.Scenario;
import org.cortiloop.benchmarks.workload.StepWorkload;
import org.cortiloop.dsp.lanes.Instructions;
import org.cortiloop.dsp.signal.ChannelLayout;

/** Takes the measurements, repeating those that miss their budget, and keeps the best of each. */
final class Gate {
    private static final double END_TO_END_S = 12;
    /** Beyond this a set-up is no bedside one, and need only keep its deadlines. */
    private static final double BEDSIDE_VALUES_PER_S = 1e6;

    private static final int BEDSIDE_CHANNELS = 256;

    private interface Attempt {
        List<Check> make() throws IOException, InterruptedException;
    }

    private final Scenario scenario;
    private final Budgets budgets;
    private final Budgets.Kernels forWidth;
    private final Consumer<String> progress;
    private final List<Check> checks = new ArrayList<>();

    Gate(Scenario scenario, Budgets budgets, Consumer<String> progress) {
        this.scenario = scenario;
        this.budgets = budgets;
        this.progress = progress;
        forWidth = budgets.forWidth(Instructions.best().bits());
    }

    List<Check> run(int pagePort) throws IOException, InterruptedException {
        try (StepWorkload steps = new StepWorkload(scenario)) {
            // The first steps are the compiler's.
            Trials.steps(steps);
            if (scenario.standard()) {
                BurgWorkload usual = new BurgWorkload(false, Instructions.best());
                BurgWorkload lowPassed = new BurgWorkload(true, Instructions.best());
                hold(() -> kernelChecks(usual, lowPassed, steps));
            }
            hold(() -> stepChecks(steps));
        }
        if (scenario.standard()) {
            try (StepWorkload stimulating = new StepWorkload(scenario.alwaysStimulating())) {
                stimulating.arm();
                hold(() -> List.of(Check.of(
                        "p99 from decision to trigger", Trials.triggerP99Ms(stimulating), budgets.triggerMs(), "ms")));
            }
        }
        hold(() -> endToEndChecks(pagePort));
        if (scenario.standard()) {
            // Last, since their code makes the calls of the usual step less easy to compile.
            ParadigmChecks.forEach(name -> true, this::holdParadigm);
        }
        return checks;
    }

    private void holdParadigm(String name, Scenario ofParadigm) throws IOException, InterruptedException {
        try (StepWorkload steps = new StepWorkload(ofParadigm)) {
            Trials.steps(steps);
            hold(() -> ParadigmChecks.measure(name, ofParadigm, steps, budgets));
        }
    }

    private void hold(Attempt attempt) throws IOException, InterruptedException {
        List<Check> best = new ArrayList<>(attempt.make());
        for (int made = 1; made < budgets.attempts() && !best.stream().allMatch(Check::passed); made++) {
            best.stream()
                    .filter(check -> !check.passed())
                    .forEach(check -> progress.accept("Measuring again: " + check.name() + " was " + check.figures()));
            List<Check> next = attempt.make();
            for (int i = 0; i < best.size(); i++) {
                best.set(i, best.get(i).measured() <= next.get(i).measured() ? best.get(i) : next.get(i));
            }
        }
        checks.addAll(best);
    }

    private List<Check> kernelChecks(BurgWorkload usual, BurgWorkload lowPassed, StepWorkload steps) {
        double[] ns = Trials.bestTimesNs(List.of(
                Trials.timed(usual::textbookFit),
                Trials.timed(usual::fit),
                Trials.timed(usual::fitAndSpectrum),
                Trials.timed(lowPassed::fit),
                steps::step));
        progress.accept(String.format(
                Locale.ROOT,
                "R, the textbook fit of one channel, takes %.2f us here.",
                ns[0] / BurgWorkload.CHANNELS / 1000));
        return List.of(
                Check.of("fit", ns[1] / ns[0], forWidth.fit(), "R"),
                Check.of("fit and 100 bins", ns[2] / ns[0], forWidth.fitAndSpectrum(), "R"),
                Check.of("fit of low-passed input", ns[3] / ns[0], forWidth.lowPassedFit(), "R"),
                Check.of("whole step, per channel", ns[4] / ns[0], forWidth.wholeStep(), "R"));
    }

    private List<Check> stepChecks(StepWorkload steps) {
        Trials.Steps cost = Trials.settledSteps(steps, budgets.bytesPerStep());
        ChannelLayout layout = scenario.layout();
        boolean bedside =
                layout.count() <= BEDSIDE_CHANNELS && layout.count() * layout.rateHz() <= BEDSIDE_VALUES_PER_S;
        return List.of(
                Check.of("allocation per step", cost.bytesPerStep(), budgets.bytesPerStep(), "bytes"),
                Check.of(
                        "p99 of a step",
                        cost.p99Ms(),
                        scenario.stepMs() * (bedside ? budgets.p99ShareOfStep() : 1),
                        "ms"));
    }

    private List<Check> endToEndChecks(int pagePort) throws IOException, InterruptedException {
        Measurement found = EndToEnd.measure(scenario, END_TO_END_S, pagePort);
        List<Check> made = new ArrayList<>(List.of(
                Check.of("missed deadlines", (double) found.missedDeadlines(), 0, "steps"),
                Check.of("lost samples", (double) found.lostSamples(), 0, "samples"),
                // Invalid steps skip the work, and would flatter every other figure.
                Check.of("invalid steps", (double) found.invalidSteps(), 0, "steps")));
        if (scenario.standard()) {
            made.add(Check.of("end-to-end median", found.medianRatio(), forWidth.medianToFloor(), "x floor"));
            made.add(Check.of("end-to-end p99", found.p99Ratio(), forWidth.p99ToFloor(), "x floor"));
            made.add(Check.of("garbage collections", (double) found.collections(), 0, "pauses"));
        }
        return made;
    }
}
