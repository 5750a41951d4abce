package org.cortiloop.benchmarks.gate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.cortiloop.benchmarks.workload.BurgWorkload;
import org.cortiloop.benchmarks.workload.Scenario;
import org.cortiloop.benchmarks.workload.StepWorkload;
import org.cortiloop.benchmarks.workload.TextbookBurg;
import org.cortiloop.dsp.burg.BurgFitter;
import org.cortiloop.dsp.burg.Detrend;
import org.cortiloop.dsp.burg.SlidingWindow;
import org.cortiloop.dsp.lanes.Instructions;
import org.cortiloop.dsp.lanes.Tile;
import org.cortiloop.dsp.testing.Await;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GateTest {
    @Test
    void allocationInAStepIsSeenAndTheRealLoopHasNone() throws IOException {
        try (StepWorkload real = new StepWorkload(Scenario.of(null, 8, null))) {
            Await.until("the compiler to finish", () -> Trials.steps(real).bytesPerStep() == 0);
            List<byte[]> waste = new ArrayList<>();
            assertThat(Trials.steps(() -> waste.add(new byte[16]) ? real.step() : 0, real::hadEvent)
                            .bytesPerStep())
                    .isGreaterThan(16);
        }
    }

    @Test
    void theBaselineFitsWhatTheFastKernelFits() {
        BurgWorkload work = new BurgWorkload(false, Instructions.SCALAR);
        double[] window = work.windows()[0];
        BurgFitter fitter = new BurgFitter(window.length, 16, Detrend.MEAN, Instructions.SCALAR);
        SlidingWindow sliding = fitter.newWindow(1);
        sliding.append(
                IntStream.range(0, window.length * Tile.LANES)
                        .mapToDouble(i -> window[i / Tile.LANES])
                        .toArray(),
                window.length);
        fitter.fit(sliding, 1);
        assertThat(new TextbookBurg(window.length, 16).fit(window))
                .isCloseTo(fitter.model().residualPower(0), withinPercentage(1e-8));
    }

    @ParameterizedTest
    @CsvSource({"false, 0", "true, 768"})
    void theWorstCaseRefitsEveryChannelAndTheUsualOneNone(boolean lowPassed, long refits) {
        BurgWorkload work = new BurgWorkload(lowPassed, Instructions.SCALAR);
        IntStream.range(0, 20).forEach(step -> work.fit());
        assertThat(work.refits()).isEqualTo(refits);
    }

    @Test
    void aMissedBudgetIsAFailureInTheJunitFile(@TempDir Path folder) throws Exception {
        Path file = folder.resolve("reports/gate.xml");
        JunitReport.write(
                file,
                List.of(
                        Check.of("a < b", 1, 1, "R"),
                        Check.of("over", 1.01, 1, "R"),
                        Check.of("broken", Double.NaN, 1, "R")));
        org.w3c.dom.Document xml = javax.xml.parsers.DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(file.toFile());
        assertThat(xml.getElementsByTagName("testcase").getLength()).isEqualTo(3);
        assertThat(xml.getElementsByTagName("failure").getLength()).isEqualTo(2);
        org.w3c.dom.Element over =
                (org.w3c.dom.Element) xml.getElementsByTagName("failure").item(0);
        assertThat(over.getAttribute("message")).isEqualTo("1.01 R, budget 1");
        assertThat(over.getTextContent()).contains("scripts/jmh");
    }

    @Test
    void aMissedCheckSaysWhatToDoAndShowsSmallFigures() {
        assertThat(Check.of("p99", 0.00045, 0.0004, "ms").line()).contains("0.00045 ms, budget 0.0004", "--budgets");
        assertThat(Check.of("missed", 0, 0, "steps").line()).endsWith(" 0 steps, budget 0");
        assertThat(Check.of("allocation", Double.NaN, 0, "bytes").line()).contains("FAIL", "not measurable");
    }

    @Test
    void aBudgetsFileNeedsOnlyTheKeysThatItChanges(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("b.yaml"), "p99ShareOfStep: 0.5\nkernels: {256: {fit: 9}}\n");
        Budgets own = Budgets.read(null);
        Budgets changed = Budgets.read(file);
        assertThat(changed.p99ShareOfStep()).isEqualTo(0.5);
        assertThat(changed.attempts()).isEqualTo(own.attempts());
        assertThat(changed.forWidth(256).fit()).isEqualTo(9);
        assertThat(changed.forWidth(256).wholeStep())
                .isEqualTo(own.forWidth(256).wholeStep());

        Files.writeString(file, "attempts: 1\ntrigerMs: 1\n");
        assertThatThrownBy(() -> Budgets.read(file)).hasMessageContainingAll("b.yaml, line 2", "triggerMs");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 128, 256, 512})
    void everyVectorWidthHasBudgets(int bits) throws IOException {
        assertThat(Budgets.read(null).forWidth(bits).fit()).isPositive();
    }
}
