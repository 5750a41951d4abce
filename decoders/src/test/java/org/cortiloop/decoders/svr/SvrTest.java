package org.cortiloop.decoders.svr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.assertj.core.data.Offset;
import org.cortiloop.dsp.statistics.Distances;
import org.cortiloop.dsp.statistics.Indices;
import org.cortiloop.dsp.statistics.Vectors;
import org.cortiloop.dsp.testing.Prerequisites;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class SvrTest {
    private static final int COUNT = 40;

    private final float[][] patterns = new float[COUNT][3];
    private final double[] targets = new double[COUNT];

    SvrTest() {
        Random random = new Random(4);
        for (int i = 0; i < COUNT; i++) {
            targets[i] = 1 + i % 5;
            for (int bin = 0; bin < 3; bin++) {
                patterns[i][bin] = (float) (Math.tanh(targets[i] / (2 + 2 * bin)) + 0.05 * random.nextGaussian());
            }
        }
    }

    @Test
    void findsTheMinimumThatScipyFinds() throws IOException {
        List<Hyperparameters> cases = List.of(
                new Hyperparameters(1, 0.3, 0.5),
                new Hyperparameters(100, 0.1, 0.2),
                new Hyperparameters(3000, 0.4, 1),
                new Hyperparameters(10, 0, 0.3));
        ObjectMapper json = new ObjectMapper();
        String script = """
                import json, sys, numpy as np
                from scipy.optimize import minimize
                x, y, cases = (json.loads(a) for a in sys.argv[1:])
                x = np.float32(x).astype(float)
                answers = []
                for case in cases:
                    values, vectors = np.linalg.eigh(np.exp(-((x[:, None] - x) ** 2).sum(2) / (2 * case["sigma"] ** 2)))
                    root = vectors * np.sqrt(values.clip(0))
                    def loss(p):
                        r = root @ p[1:] + p[0] - y
                        over = np.sign(r) * (abs(r) - case["epsilon"]).clip(0)
                        return (over @ over + p[1:] @ p[1:] / case["c"]) / 2, np.r_[over.sum(), root.T @ over + p[1:] / case["c"]]
                    p = minimize(loss, np.zeros(len(y) + 1), jac=True, method="BFGS", options={"gtol": 1e-11}).x
                    answers.append(list(root @ p[1:] + p[0]))
                print(json.dumps(answers))
                """;
        double[][] expected = json.readValue(
                Prerequisites.python(
                        "scipy",
                        script,
                        json.writeValueAsString(patterns),
                        json.writeValueAsString(targets),
                        json.writeValueAsString(cases)),
                double[][].class);

        for (int i = 0; i < cases.size(); i++) {
            Svr svr = Svr.fit(patterns, targets, cases.get(i)).svr();
            assertThat(Arrays.stream(patterns).mapToDouble(svr::predict).toArray())
                    .containsExactly(expected[i], Offset.offset(1e-5));
        }
    }

    @Test
    void meetsTheConditionsOfAMinimumOverTheWholeGrid() {
        for (double c = 0.1; c < 1e8; c *= 10) {
            for (double sigma : new double[] {0.1, 1, 16}) {
                for (double epsilon : new double[] {0.005, 0.1, 0.4}) {
                    double[][] kernel = Kernel.matrix(new Distances(patterns), sigma);
                    PrimalSolver solver = new PrimalSolver(kernel, targets);
                    solver.solve(c, epsilon);
                    Svr svr =
                            new Svr(new Hyperparameters(c, epsilon, sigma), solver.bias(), solver.weights(), patterns);
                    for (int i = 0; i < COUNT; i++) {
                        double error = svr.predict(patterns[i]) - targets[i];
                        assertThat(solver.weights()[i] / c)
                                .as("%s", svr.hyperparameters())
                                .isCloseTo(-Math.signum(error) * Math.max(0, Math.abs(error) - epsilon), within(1e-6));
                    }
                    assertThat(Arrays.stream(solver.weights()).sum() / c).isCloseTo(0, within(1e-6));
                }
            }
        }
    }

    @Test
    void theSpanEstimateIsExactWithoutATube() {
        Hyperparameters chosen = new Hyperparameters(100, 0, 0.5);
        assertThat(Svr.fit(patterns, targets, chosen).leftOut()).containsExactly(trulyLeftOut(chosen), within(1e-8));
    }

    @ParameterizedTest
    @CsvSource({"10, 0.1, 0.5", "100, 0.2, 0.3", "1000, 0.05, 0.3"})
    void theSpanEstimateIsCloseToLeavingEachPatternOut(double c, double epsilon, double sigma) {
        Hyperparameters chosen = new Hyperparameters(c, epsilon, sigma);
        Svr.Fit fit = Svr.fit(patterns, targets, chosen);
        double truth = meanError(trulyLeftOut(chosen));
        PrimalSolver solver = new PrimalSolver(Kernel.matrix(new Distances(patterns), sigma), targets);
        solver.solve(c, epsilon);

        assertThat(meanError(fit.leftOut())).isCloseTo(truth, withinPercentage(5));
        assertThat(solver.spanBound()).isBetween(0.95 * truth, truth + epsilon);
        assertThat(meanError(
                        Arrays.stream(patterns).mapToDouble(fit.svr()::predict).toArray()))
                .as("the training error, which would not do as an estimate")
                .isLessThan(0.95 * truth);
    }

    @ParameterizedTest
    @EnumSource(Tuning.class)
    void theChoiceDoesNotDependOnUnits(Tuning tuning) {
        Hyperparameters plain = Tuner.choose(patterns, targets, tuning);
        for (int i = 0; i < COUNT; i++) {
            targets[i] *= 64;
            for (int bin = 0; bin < 3; bin++) {
                patterns[i][bin] *= 1024;
            }
        }
        assertThat(Tuner.choose(patterns, targets, tuning))
                .isEqualTo(new Hyperparameters(plain.c(), 64 * plain.epsilon(), 1024 * plain.sigma()));
    }

    @Test
    void threeEvenlySpacedTargetsAreNotMetByAConstant() {
        Random random = new Random(5);
        for (int i = 0; i < COUNT; i++) {
            targets[i] = 2 + 2 * (i % 3);
            for (int bin = 0; bin < 3; bin++) {
                patterns[i][bin] = (float) (targets[i] + 0.3 * random.nextGaussian());
            }
        }
        Svr svr = Svr.fit(patterns, targets, Tuner.choose(patterns, targets, Tuning.LEAVE_INTENSITY_OUT))
                .svr();
        assertThat(svr.predict(new float[] {2, 2, 2})).isCloseTo(2, within(0.4));
        assertThat(svr.predict(new float[] {6, 6, 6})).isCloseTo(6, within(0.4));
    }

    @ParameterizedTest
    @CsvSource({"0.1, 0.3, 4", "100, 0.05, 1", "1e7, 0.02, 30", "1e7, 0.1, 0.3"})
    void aFitThatBeginsWithRoughStepsEndsAtTheMinimum(double c, double epsilon, double sigma) {
        Random random = new Random(6);
        float[][] many = new float[803][12];
        double[] wanted = Vectors.of(many.length, i -> 1 + i % 5);
        for (int i = 0; i < many.length; i++) {
            for (int bin = 0; bin < many[i].length; bin++) {
                many[i][bin] = (float) (0.05 * wanted[i] + 0.2 * random.nextGaussian());
            }
        }
        PrimalSolver solver = new PrimalSolver(Kernel.matrix(new Distances(many), sigma), wanted);
        solver.solve(c, epsilon);

        Svr svr = new Svr(new Hyperparameters(c, epsilon, sigma), solver.bias(), solver.weights(), many);
        for (int i = 0; i < many.length; i++) {
            double error = svr.predict(many[i]) - wanted[i];
            assertThat(solver.weights()[i] / c)
                    .isCloseTo(-Math.signum(error) * Math.max(0, Math.abs(error) - epsilon), within(1e-5));
        }
    }

    @Test
    void conjugateGradientsAloneSolveANewtonStep() {
        double[][] kernel = Kernel.matrix(new Distances(patterns), 0.3);
        int[] some = Indices.where(COUNT, i -> i % 7 != 0);
        ConjugateGradients gradients = new ConjugateGradients(kernel);
        gradients.improve(Indices.where(COUNT, i -> true), 0.01, targets, new double[COUNT], 1e-3);
        double[] weights = new double[some.length];

        double bias = gradients.improve(some, 0.01, Indices.pick(targets, some), weights, 1e-9);

        assertThat(Arrays.stream(weights).sum()).isCloseTo(0, within(1e-7));
        for (int i = 0; i < some.length; i++) {
            assertThat(Vectors.dot(weights, Indices.pick(kernel[some[i]], some)) + 0.01 * weights[i] + bias)
                    .isCloseTo(targets[some[i]], within(1e-7));
        }
    }

    @ParameterizedTest
    @CsvSource({"1", "3", "16", "17", "38"})
    void theFactorSolvesAndInvertsAsEjmlDoes(int size) {
        double[][] kernel = Kernel.matrix(new Distances(Arrays.copyOf(patterns, size)), 0.1);
        DMatrixRMaj inverse = new DMatrixRMaj(kernel);
        CommonOps_DDRM.invert(inverse);
        double[] wanted = Arrays.copyOf(targets, size);

        Cholesky factor = new Cholesky(size, (i, j) -> kernel[i][j]);

        assertThat(factor.solve(wanted))
                .containsExactly(CommonOps_DDRM.mult(inverse, new DMatrixRMaj(wanted), null).data, within(1e-7));
        assertThat(factor.intoInverseDiagonal())
                .containsExactly(Vectors.of(size, i -> inverse.get(i, i)), within(1e-7));
    }

    private double[] trulyLeftOut(Hyperparameters chosen) {
        return IntStream.range(0, COUNT)
                .mapToDouble(out -> {
                    int[] rest = IntStream.range(0, COUNT).filter(i -> i != out).toArray();
                    return Svr.fit(
                                    Arrays.stream(rest)
                                            .mapToObj(i -> patterns[i])
                                            .toArray(float[][]::new),
                                    Arrays.stream(rest)
                                            .mapToDouble(i -> targets[i])
                                            .toArray(),
                                    chosen)
                            .svr()
                            .predict(patterns[out]);
                })
                .toArray();
    }

    private double meanError(double[] answers) {
        return IntStream.range(0, COUNT)
                .mapToDouble(i -> Math.abs(answers[i] - targets[i]))
                .average()
                .orElseThrow();
    }
}
