package org.cortiloop.server.engine.core;

/**
 * The rules by which the core decides. A change that alters any bit of a decision for the same input adds a version, and
 * keeps the old rule for the sessions that were recorded under it, so that they still verify.
 */
public enum Numerics {
    /** Trusts any signal that is not flat, clipped or missing. */
    V1,
    /** Takes only sound brain signal for signal. */
    V2;

    /** For all but the replay of an earlier session. */
    public static final Numerics CURRENT = V2;

    /** Those of a stored session, or the current ones if it is of a later release. */
    public static Numerics of(int version) {
        return version == 1 ? V1 : CURRENT;
    }

    /** As {@code session.json} has it. */
    public int version() {
        return ordinal() + 1;
    }
}
