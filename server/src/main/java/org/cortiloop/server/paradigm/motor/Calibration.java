package org.cortiloop.server.paradigm.motor;

import org.cortiloop.feedback.udp.Decision;

/** Turns a score into the value that the switches hold against a threshold, and adapts to the steps that it is shown. */
interface Calibration {
    /** What became of a step. */
    enum Outcome {
        /** Its score was used. */
        SCORED,
        /** It was held, or had no score. */
        SKIPPED,
        /** It lies under an alarm, or in a long stretch of late data. */
        TROUBLED
    }

    /** It changes nothing. */
    double value(double score);

    /** It changes only between phases. */
    double threshold();

    /** Whether a trial that begins now can have feedback. */
    boolean isReady();

    /** Whether a valid step's score means anything yet. */
    default boolean hasDecoder() {
        return true;
    }

    /** Takes every step, once it is decided, and how many samples its phase has lasted. */
    void endStep(Decision decision, Outcome outcome, long samplesInPhase);

    void endPhase();
}
