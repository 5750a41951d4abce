package org.cortiloop.server.analysis.screening;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cortiloop.decoders.control.RestThreshold;
import org.cortiloop.decoders.control.Switch;
import org.cortiloop.decoders.linear.Examples;
import org.cortiloop.decoders.linear.LinearRule;
import org.cortiloop.decoders.linear.ShrinkageLda;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.statistics.Folds;
import org.cortiloop.dsp.statistics.Indices;
import org.cortiloop.dsp.statistics.RankSum;

/** Weighs band powers, and scores each trial with weights that were found without it and its neighbours. */
final class Validation {
    private static final int FOLDS = 5;
    /** Neighbouring windows overlap so much that the others would only cost time. */
    private static final int FITTED_EVERY = 3;
    /** As the loop has it. */
    private static final double REST_SETTLING_S = 1;

    /**
     * One band of one channel.
     *
     * @param column its place among a step's powers
     * @param sign that of its weight
     */
    record Term(int column, int sign) {}

    private final List<StepPowers.Step> steps;
    private final List<StepPowers.Step> fitted = new ArrayList<>();
    private final int[] foldOfPhase;
    private final int foldCount;

    /** Weights come from steps at least so long after each cue. Throws {@link InputException} if there are too few. */
    Validation(List<StepPowers.Step> steps, double moveFromS, double restFromS) {
        this.steps = steps;
        int place = 0;
        for (int i = 0; i < steps.size(); i++) {
            StepPowers.Step step = steps.get(i);
            place = i > 0 && steps.get(i - 1).phase() == step.phase() ? place : 0;
            if (step.isPast(step.move() ? moveFromS : restFromS) && place++ % FITTED_EVERY == 0) {
                fitted.add(step);
            }
        }
        List<int[]> phasesByKind = Stream.of(true, false)
                .map(move -> fitted.stream()
                        .filter(step -> step.move() == move)
                        .mapToInt(StepPowers.Step::phase)
                        .distinct()
                        .toArray())
                .toList();
        foldCount = Math.min(FOLDS, Math.min(phasesByKind.get(0).length, phasesByKind.get(1).length));
        if (foldCount < 2) {
            throw new InputException("Too few trials have valid steps.");
        }
        foldOfPhase = new int[steps.get(steps.size() - 1).phase() + 1];
        for (int[] phases : phasesByKind) {
            Folds folds = Folds.roundedDown(phases.length, foldCount);
            IntStream.range(0, phases.length).forEach(i -> foldOfPhase[phases[i]] = folds.foldOf(i));
        }
    }

    /** From all trials, one for each of a step's powers. */
    double[] weights(List<Term> terms) {
        return fit(terms, fitted).weights();
    }

    /** Over all steps, those just after a cue included, so that lag counts against it. */
    double auc(List<Term> terms) {
        double[] scores = heldOutScores(terms);
        return RankSum.auc(
                Indices.pick(
                        scores, Indices.where(scores.length, i -> steps.get(i).move())),
                Indices.pick(
                        scores, Indices.where(scores.length, i -> !steps.get(i).move())));
    }

    /** The share of movement with feedback, at the threshold that the loop would find for this rate in settled rest. */
    double movementShare(List<Term> terms, int consecutive, double falseRate) {
        double[] scores = heldOutScores(terms);
        RestThreshold rest = new RestThreshold(falseRate, consecutive, scores.length, null);
        IntStream.range(0, scores.length)
                .filter(i -> !steps.get(i).move() && steps.get(i).isPast(REST_SETTLING_S))
                .forEach(i -> rest.learn(scores[i]));
        rest.endPhase();
        double threshold = Math.max(0, rest.score());
        Switch video = new Switch(consecutive);
        int moving = 0;
        int on = 0;
        for (int i = 0; i < scores.length; i++) {
            if (steps.get(i).move()) {
                moving++;
                on += video.update(scores[i] > threshold) ? 1 : 0;
            } else {
                video.turnOff();
            }
        }
        return (double) on / moving;
    }

    private double[] heldOutScores(List<Term> terms) {
        List<LinearRule> rules = IntStream.range(0, foldCount)
                .parallel()
                .mapToObj(fold -> fit(
                        terms,
                        fitted.stream()
                                .filter(step -> foldOfPhase[step.phase()] != fold)
                                .toList()))
                .toList();
        return steps.stream()
                .mapToDouble(step -> rules.get(foldOfPhase[step.phase()]).score(step.powers()))
                .toArray();
    }

    /**
     * A term whose weight comes out against its physiology goes. Such weights cancel the day's noise and not tomorrow's,
     * and would reward the patient for the opposite of what is trained.
     */
    private static LinearRule fit(List<Term> terms, List<StepPowers.Step> from) {
        int[] columns = terms.stream().mapToInt(Term::column).toArray();
        Examples examples = new Examples(
                from.stream().map(step -> Indices.pick(step.powers(), columns)).toArray(double[][]::new),
                from.stream().mapToInt(StepPowers.Step::phase).toArray(),
                from.stream().mapToInt(step -> step.move() ? 0 : 1).toArray());
        LinearRule rule = ShrinkageLda.fit(examples).normalisedOn(examples);
        List<Term> agreeing = IntStream.range(0, terms.size())
                .filter(i -> rule.weights()[i] * terms.get(i).sign() > 0)
                .mapToObj(terms::get)
                .toList();
        double[] weights = new double[from.get(0).powers().length];
        if (agreeing.isEmpty()) {
            return new LinearRule(weights, 0);
        }
        if (agreeing.size() < terms.size()) {
            return fit(agreeing, from);
        }
        IntStream.range(0, terms.size()).forEach(i -> weights[terms.get(i).column()] = rule.weights()[i]);
        return new LinearRule(weights, rule.bias());
    }
}
