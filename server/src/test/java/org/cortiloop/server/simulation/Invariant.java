package org.cortiloop.server.simulation;

/** What must hold of every session, whatever happens to it. */
enum Invariant {
    /** The record holds the delivered samples bit for bit, and a gap with its count exactly where some are missing. */
    SAMPLES_ACCOUNTED_FOR,
    /** A step whose window has a gap or a bad sample gives no feedback and no pulse. */
    NOTHING_FROM_INVALID_DATA,
    /** Nor does one whose samples are too old. */
    NOTHING_FROM_STALE_DATA,
    /** A seizure or a bad lead stops feedback and disarms within 5 s and two pulses, and no arming succeeds while it lasts. */
    NOTHING_FROM_TROUBLE,
    /** Steps are valid again soon after any trouble, so that staying off for ever does not pass. */
    RECOVERS,
    /** A pulse needs an arming that nothing has ended, a console, and room within the limits. */
    PULSES_PERMITTED,
    /** Each step that was sent and each pulse that was given is in the record. */
    OUTPUTS_RECORDED,
    VERIFIES,
    OPERATOR_TOLD,
    /** It fails if and only if it had cause, and leaves no thread, open file or loaded stimulator. */
    ENDS_CLEANLY
}
