package org.cortiloop.server.simulation;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * A protocol for the simulated signal, and what the oracle needs to know of it.
 *
 * @param weight how many seeds in a hundred take it
 * @param windowMs how far a step looks back; 0 for no further than the step before
 * @param needsC3 whether a defect of that channel spoils a step
 * @param change keys that the operator may set between runs
 * @param modelKey if it takes a model, which then fixes the rate
 */
record Recipe(
        String name,
        int weight,
        double windowMs,
        boolean needsC3,
        String yaml,
        Map<String, Object> change,
        String modelKey) {
    static final List<String> CHANNELS = List.of("C3", "C4", "Cz", "Pz");
    static final double MAX_AMPLITUDE_MA = 2, MAX_RATE_HZ = 5, MAX_CHARGE_UC = 6, MAX_DATA_AGE_MS = 300;

    private static final String FEATURES = "features: {channels: [C3], bandsHz: [[18, 22]], order: 6, windowMs: 400}\n";
    private static final String MOTOR = FEATURES + "trials: {count: 8, moveS: 1.5, restS: 1.5, leadInS: 0.5}\n";
    private static final String STIMULATION = """
            stimulation:
              stimulator: {driver: simulated}
              electrode: {output: 1, diameterMm: 4}
              pulse: {amplitudeMa: 2, phaseUs: 100}
              rateHz: 4
              limits: {maxAmplitudeMa: 2, maxRateHz: 5, maxSessionChargeUc: 6, maxDataAgeMs: 300}
            """;
    private static final Map<String, Object> OTHER_BAND = Map.of("features.bandsHz", List.of(List.of(17, 23)));
    private static final Map<String, Object> LONGER_REST = Map.of("trials.restS", 2);
    private static final Map<String, Object> OTHER_FILTER = Map.of("signal.filterOrder", 2);

    static final List<Recipe> ALL = List.of(
            new Recipe(
                    "motor-feedback",
                    22,
                    400,
                    true,
                    MOTOR + "signal: {reference: average, highPassHz: 1}",
                    OTHER_BAND,
                    null),
            new Recipe(
                    "motor-feedback from markers",
                    8,
                    400,
                    true,
                    FEATURES + "trials: {moveMarkers: [S1], restMarkers: [S2]}",
                    OTHER_BAND,
                    null),
            new Recipe(
                    "stimulation while on",
                    20,
                    400,
                    true,
                    MOTOR + STIMULATION + "  falseRateAtRest: 0.4\n  rampStimuli: 2",
                    OTHER_BAND,
                    null),
            new Recipe(
                    "stimulation above a threshold",
                    18,
                    400,
                    true,
                    MOTOR + STIMULATION + "  policy: above\n  threshold: -9",
                    OTHER_BAND,
                    null),
            new Recipe(
                    "intensity-sweep",
                    4,
                    0,
                    false,
                    "paradigm: intensity-sweep\nsweep: {intensitiesMa: [1, 2], repeats: 15}\n" + STIMULATION,
                    OTHER_FILTER,
                    null),
            new Recipe(
                    "response-hold",
                    4,
                    0,
                    true,
                    "paradigm: response-hold\nhold: {targetMa: 1, channels: [C3], calibrationPulses: 4}\n"
                            + STIMULATION,
                    OTHER_FILTER,
                    null),
            new Recipe("cursor", 6, 400, true, "paradigm: cursor\n" + FEATURES + """
                    control: {x: {weights: {C3: -1}, offset: 0, gain: 1, adapt: none}}
                    trials: {count: 100, leadInS: 0.5, targetS: 0.3, maxMoveS: 2, resultS: 0.2, restS: 0.3}
                    """, OTHER_BAND, null),
            new Recipe("p300-speller", 6, 0, true, """
                    paradigm: p300-speller
                    speller: {text: HELLO, repetitions: 1, leadInS: 0.5, beforeS: 0.3, afterS: 0.3}
                    classifier: {weights: [{channel: C3, ms: 300, samples: 5, weight: 1}]}
                    """, Map.of("speller.repetitions", 2), null),
            new Recipe(
                    "trajectory",
                    5,
                    0,
                    true,
                    "paradigm: trajectory\ntask: {timeoutS: 2, restS: 0.5}",
                    Map.of("cursor.gain", 2),
                    "decoder.model"),
            new Recipe(
                    "left-right",
                    5,
                    400,
                    true,
                    "paradigm: left-right\ntrials: {moveS: 1.5, restS: 1, leadInS: 0.5}",
                    LONGER_REST,
                    "classifier.model"),
            new Recipe(
                    "screening",
                    2,
                    0,
                    false,
                    "paradigm: screening\ntrials: {cueS: 1, moveS: 1, holdS: 0.5, restS: 1}",
                    LONGER_REST,
                    null));

    static Recipe draw(SplittableRandom random) {
        List<Recipe> lots = ALL.stream()
                .flatMap(recipe -> Collections.nCopies(recipe.weight(), recipe).stream())
                .toList();
        return lots.get(random.nextInt(lots.size()));
    }

    boolean cuedByMarkers() {
        return yaml.contains("moveMarkers");
    }
}
