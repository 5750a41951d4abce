package org.cortiloop.decoders.learning;

import java.util.Arrays;
import java.util.Optional;
import org.cortiloop.decoders.linear.LinearRule;

/**
 * A linear discriminant that learns from steps as they come, and forgets nothing. Each new trial starts a solve, whose rule
 * takes effect a fixed number of steps later. All but the score is worked out between steps, and nothing allocates.
 */
public final class OnlineDiscriminant {
    /** The labels of a step. */
    public static final int MOVEMENT = 0, REST = 1, UNLABELLED = -1;

    /** At this size the sums take 4 MB, and a solve 150 steps. */
    public static final int MOST_FEATURES = 1000;

    /** Neighbouring windows overlap too much to be worth the work. */
    private static final int STEPS_PER_EXAMPLE = 4;

    private static final class Example {
        private final double[] features;
        private int label;
        private long step;
        private boolean opensTrial;

        Example(int featureCount) {
            features = new double[featureCount];
        }
    }

    private final double[] trainedWeights;
    private final int doubtfulSteps;
    private final ClassSums sums;
    private final SlicedDiscriminant solver;

    /** A circle of those examples that may yet be taken back. */
    private final Example[] recent;

    private long examples;
    private long examplesAtSolve;
    private long labelledSteps;
    private long step;
    private int trial;
    private boolean trialCounted;
    private boolean solveDue;
    private boolean workDue;
    private boolean exampleDue;
    private boolean retractionDue;

    /**
     * One that has seen no example.
     *
     * @param trainedWeights a rule to lean towards, or empty
     * @param doubtfulSteps how many steps before trouble are taken back
     */
    public OnlineDiscriminant(int featureCount, double[] trainedWeights, int doubtfulSteps) {
        this.trainedWeights = trainedWeights;
        this.doubtfulSteps = doubtfulSteps;
        sums = new ClassSums(featureCount);
        solver = new SlicedDiscriminant(featureCount, trainedWeights);
        recent = new Example[1 + doubtfulSteps / STEPS_PER_EXAMPLE];
        Arrays.setAll(recent, i -> new Example(featureCount));
    }

    /** One that carries on, and has a rule from its first step. */
    public OnlineDiscriminant(Experience earlier, int doubtfulSteps) {
        this(earlier.products().length, earlier.trainedWeights(), doubtfulSteps);
        sums.set(earlier.trials(), earlier.counts(), earlier.sums(), earlier.products());
        solveAtOnce();
    }

    public boolean hasRule() {
        return solver.hasRule();
    }

    /** From midway between rest and movement, in standard deviations; 0 while there is no rule. */
    public double score(double[] features) {
        prepare();
        return solver.score(features);
    }

    /**
     * Must end every step, valid or not.
     *
     * @param features are read only if there is a label
     * @param troubled takes back what the last few seconds taught
     */
    public void endStep(double[] features, int label, int trialNumber, boolean troubled) {
        prepare();
        step++;
        workDue = true;
        retractionDue = troubled;
        solveDue = trialNumber != trial;
        trialCounted &= !solveDue;
        trial = trialNumber;
        exampleDue = label != UNLABELLED && !troubled && labelledSteps++ % STEPS_PER_EXAMPLE == 0;
        if (exampleDue) {
            Example example = exampleAt(examples);
            System.arraycopy(features, 0, example.features, 0, features.length);
            example.label = label;
            example.step = step;
        }
    }

    /** Does between two steps what the next would otherwise begin with. */
    public void prepare() {
        if (!workDue) {
            return;
        }
        workDue = false;
        if (retractionDue) {
            retract();
        }
        if (solver.isSolving()) {
            solver.advance();
        } else if (solveDue) {
            // Not later in a trial, since a rule that had seen this very phase would know it by its drift.
            beginSolve();
        }
        if (exampleDue) {
            Example example = exampleAt(examples++);
            example.opensTrial = !trialCounted;
            trialCounted = true;
            count(example, 1);
        }
    }

    /** Ends the learning, without the last few seconds, for which nothing vouches. Empty if too little was seen for a rule. */
    public Optional<Experience> conclude() {
        prepare();
        retract();
        solver.clear();
        solveAtOnce();
        return hasRule()
                ? Optional.of(new Experience(sums.trials, sums.counts, sums.sums, sums.products, trainedWeights))
                : Optional.empty();
    }

    /** The rule in force, as log odds of movement. */
    public LinearRule logOdds() {
        return solver.logOdds();
    }

    private void retract() {
        while (examples > 0 && exampleAt(examples - 1).step > Math.max(0, step - doubtfulSteps)) {
            Example example = exampleAt(--examples);
            example.step = 0;
            trialCounted &= !example.opensTrial;
            count(example, -1);
        }
        if (examples < examplesAtSolve) {
            solver.clear();
            beginSolve();
        }
    }

    private void count(Example example, int weight) {
        sums.add(example.label, example.features, weight);
        sums.trials += example.opensTrial ? weight : 0;
    }

    private void beginSolve() {
        examplesAtSolve = examples;
        if (sums.hasBothClasses()) {
            solver.begin(sums);
        }
    }

    private void solveAtOnce() {
        beginSolve();
        while (solver.isSolving()) {
            solver.advance();
        }
    }

    private Example exampleAt(long number) {
        return recent[(int) (number % recent.length)];
    }
}
