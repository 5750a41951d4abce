package org.cortiloop.decoders.control;

/** Centres and scales scores by the last few phases. It changes only between phases, never under the patient's hand. */
public final class Normalizer {
    private final NormalizerSettings.Baseline baseline;
    private final RecentPhases movement;
    private final RecentPhases rest;
    private double offset;
    private double deviation;

    public Normalizer(NormalizerSettings settings) {
        baseline = settings.baseline();
        movement = new RecentPhases(settings.phases());
        rest = new RecentPhases(settings.phases());
    }

    public void learnMovement(double score) {
        movement.add(score);
    }

    public void learnRest(double score) {
        rest.add(score);
    }

    /** Takes up what the phase that has just ended taught. */
    public void endPhase() {
        movement.endPhase();
        rest.endPhase();
        // A baseline of one kind is the balance of that kind with itself.
        RecentPhases first = baseline == NormalizerSettings.Baseline.REST ? rest : movement;
        RecentPhases second = baseline == NormalizerSettings.Baseline.MOVEMENT ? movement : rest;
        double halfDistance = (first.mean() - second.mean()) / 2;
        offset = (first.mean() + second.mean()) / 2;
        deviation = Math.sqrt((first.variance() + second.variance()) / 2 + halfDistance * halfDistance);
    }

    public boolean hasBaseline() {
        return deviation > 0;
    }

    /** The score in standard deviations from the baseline, or 0 while there is none. */
    public double value(double score) {
        return hasBaseline() ? (score - offset) / deviation : 0;
    }
}
