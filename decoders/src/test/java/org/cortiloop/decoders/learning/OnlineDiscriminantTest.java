package org.cortiloop.decoders.learning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.cortiloop.dsp.statistics.Vectors;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;

class OnlineDiscriminantTest {
    /** Large enough for several slices. */
    private static final int SIZE = 250;

    private static final int DOUBTFUL = 40, PHASE_STEPS = 80;
    private static final double[] NONE = {};

    private final Random random = new Random(1);
    private final List<List<double[]>> examples = List.of(new ArrayList<>(), new ArrayList<>());
    private final double[] probe = draw(0);

    @Test
    void theRuleIsTheShrunkDiscriminantOfEveryFourthStepAndTakesEffectAtAFixedStep() {
        OnlineDiscriminant learner = new OnlineDiscriminant(SIZE, NONE, DOUBTFUL);
        teach(learner, 1, 3);
        double before = learner.score(probe);
        int steps = 0;
        while (learner.score(probe) == before) {
            learner.endStep(NONE, OnlineDiscriminant.UNLABELLED, 4, false);
            steps++;
        }
        // The copy, three slices of a million multiplications, and the substitution.
        assertThat(steps).isEqualTo(5);
        assertThat(learner.score(probe)).isCloseTo(expected(3), within(1e-9));
    }

    @Test
    void troubleTakesBackTheStepsBeforeItAndARuleThatRestsOnThem() {
        OnlineDiscriminant learner = new OnlineDiscriminant(SIZE, NONE, DOUBTFUL);
        teach(learner, 1, 2);
        double[] seizure = Vectors.of(SIZE, i -> 30 + i % 7);
        for (int step = 0; step < DOUBTFUL - 1; step++) {
            learner.endStep(seizure, OnlineDiscriminant.MOVEMENT, step < 20 ? 3 : 4, false);
        }
        assertThat(learner.score(probe)).isNotCloseTo(expected(2), within(1e-3));
        learner.endStep(seizure, OnlineDiscriminant.MOVEMENT, 4, true);
        assertThat(learner.score(probe)).isZero();
        idle(learner, 4);
        assertThat(learner.score(probe)).isCloseTo(expected(2), within(1e-9));
    }

    @Test
    void carryingOnGivesTheRuleOfOneLongSession() {
        OnlineDiscriminant first = new OnlineDiscriminant(SIZE, NONE, DOUBTFUL);
        teach(first, 1, 2);
        idle(first, 2);
        OnlineDiscriminant second = new OnlineDiscriminant(first.conclude().orElseThrow(), DOUBTFUL);
        assertThat(second.score(probe)).isCloseTo(expected(2), within(1e-9));
        teach(second, 1, 3);
        idle(second, 4);
        assertThat(second.score(probe)).isCloseTo(expected(5), within(1e-9));
    }

    @Test
    void aTrainedRuleOutweighsTheFirstTrials() {
        double[] trained = Vectors.of(SIZE, i -> i < 10 ? 1 : 0);
        OnlineDiscriminant learner = new OnlineDiscriminant(SIZE, trained, DOUBTFUL);
        teach(learner, 1, 1);
        idle(learner, 2);
        double[] weights = learner.logOdds().weights();
        assertThat(Vectors.dot(weights, trained) / Math.sqrt(10 * Vectors.dot(weights, weights)))
                .isGreaterThan(0.99);
    }

    @Test
    void oneClassOrFeaturesThatNeverChangeGiveNoRule() {
        OnlineDiscriminant oneClass = new OnlineDiscriminant(SIZE, NONE, DOUBTFUL);
        OnlineDiscriminant still = new OnlineDiscriminant(SIZE, NONE, DOUBTFUL);
        for (int step = 0; step < 400; step++) {
            oneClass.endStep(draw(0), OnlineDiscriminant.REST, 1 + step / 100, false);
            still.endStep(new double[SIZE], step / 50 % 2, 1 + step / 100, false);
        }
        assertThat(oneClass.conclude()).isEmpty();
        assertThat(still.conclude()).isEmpty();
    }

    private void teach(OnlineDiscriminant learner, int firstTrial, int lastTrial) {
        for (int trial = firstTrial; trial <= lastTrial; trial++) {
            for (int step = 0; step < 2 * PHASE_STEPS; step++) {
                int label = step / PHASE_STEPS;
                double[] features = draw(label);
                learner.endStep(features, label, trial, false);
                if (step % 4 == 0) {
                    examples.get(label).add(features);
                }
            }
        }
    }

    private static void idle(OnlineDiscriminant learner, int trial) {
        for (int step = 0; step < DOUBTFUL; step++) {
            learner.endStep(NONE, OnlineDiscriminant.UNLABELLED, trial, false);
        }
    }

    private double[] draw(int label) {
        double shared = random.nextGaussian();
        return Vectors.of(SIZE, i -> 1 + shared + random.nextGaussian() + (label == 0 && i % 5 == 0 ? 1 : 0));
    }

    /** By EJML, from the examples themselves. */
    private double expected(int trials) {
        DMatrixRMaj covariance = new DMatrixRMaj(SIZE, SIZE);
        double[][] means = new double[2][SIZE];
        for (int label = 0; label < 2; label++) {
            double[] mean = means[label];
            List<double[]> ofClass = examples.get(label);
            ofClass.forEach(example -> Vectors.addScaled(mean, 1.0 / ofClass.size(), example));
            DMatrixRMaj centred = new DMatrixRMaj(ofClass.stream()
                    .map(example -> Vectors.of(SIZE, i -> example[i] - mean[i]))
                    .toArray(double[][]::new));
            CommonOps_DDRM.multAddTransA(
                    1.0 / (examples.get(0).size() + examples.get(1).size()), centred, centred, covariance);
        }
        double shrinkage = SIZE / (SIZE + 4.0 * trials);
        CommonOps_DDRM.add(
                1 - shrinkage,
                covariance,
                shrinkage * CommonOps_DDRM.trace(covariance) / SIZE,
                CommonOps_DDRM.identity(SIZE),
                covariance);
        double[] difference = Vectors.of(SIZE, i -> means[0][i] - means[1][i]);
        DMatrixRMaj direction = new DMatrixRMaj(SIZE, 1);
        CommonOps_DDRM.solve(covariance, new DMatrixRMaj(difference), direction);
        return Vectors.dot(direction.data, Vectors.of(SIZE, i -> probe[i] - (means[0][i] + means[1][i]) / 2))
                / Math.sqrt(Vectors.dot(direction.data, difference));
    }
}
