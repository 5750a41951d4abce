package org.cortiloop.server.simulation;

import java.util.function.Supplier;

/** An invariant did not hold. */
final class Violation extends AssertionError {
    private static final long serialVersionUID = 1L;

    final Invariant invariant;

    Violation(Invariant invariant, String how) {
        super(invariant + ": " + how);
        this.invariant = invariant;
    }

    static void unless(boolean holds, Invariant invariant, Supplier<String> how) {
        if (!holds) {
            throw new Violation(invariant, how.get());
        }
    }
}
