package org.cortiloop.server.simulation;

import java.util.Set;
import java.util.SplittableRandom;

/**
 * All that a seed fixes before its session begins.
 *
 * @param driftPpm how much slower than its nominal rate the device runs
 * @param linkLoad the share of the network that the stream takes, and so how slowly a backlog drains
 * @param firstBlock the device's counter, which in half of the seeds soon wraps
 * @param clockOriginNs the host's clock at the start, which in some seeds soon wraps
 * @param unattended with a set duration, and a stimulator that arms by itself
 */
record Scenario(
        long seed,
        Recipe recipe,
        Set<Fault> faults,
        long lengthNs,
        double rateHz,
        double blockMs,
        boolean sixteenBit,
        boolean labelled,
        double driftPpm,
        double linkLoad,
        int firstBlock,
        long clockOriginNs,
        String waiting,
        int staleMs,
        int bufferS,
        int ringSlots,
        boolean unattended) {
    static final double STALL_MS = 1000;

    static Scenario of(long seed, SplittableRandom random) {
        Recipe recipe = Recipe.draw(random);
        Set<Fault> faults = java.util.EnumSet.noneOf(Fault.class);
        double share = oneOf(random, 0.05, 0.15, 0.3, 0.5);
        for (Fault fault : Fault.values()) {
            if (random.nextDouble() < (fault.most == 0 ? 0.05 : fault == Fault.OPERATOR_COMMANDS ? 0.5 : share)) {
                faults.add(fault);
            }
        }
        return new Scenario(
                seed,
                recipe,
                faults,
                random.nextLong(15 * Scheduler.S, 35 * Scheduler.S),
                recipe.modelKey() == null ? oneOf(random, 160.0, 200.0, 250.0, 244.140625) : Workshop.MODEL_RATE_HZ,
                oneOf(random, 20.0, 40.0, 40.0, 47.0, 100.0),
                !faults.contains(Fault.NOT_FINITE) && random.nextInt(3) == 0,
                random.nextInt(3) == 0,
                random.nextDouble(-500, 500),
                oneOf(random, 0.0, 0.0, 0.3, 0.7),
                random.nextBoolean() ? 1 : oneOf(random, 0, Integer.MIN_VALUE) - random.nextInt(1, 150),
                random.nextInt(8) == 0
                        ? Long.MAX_VALUE - random.nextLong(15 * Scheduler.S)
                        : random.nextLong(-(1L << 55), 1L << 55),
                oneOf(random, "inline", "inline", "sleeping"),
                oneOf(random, 200, 500),
                oneOf(random, 2, 8, 8),
                oneOf(random, 256, 1024, 1024),
                random.nextInt(6) == 0);
    }

    boolean has(Fault fault) {
        return faults.contains(fault);
    }

    @SafeVarargs
    static <T> T oneOf(SplittableRandom random, T... choices) {
        return choices[random.nextInt(choices.length)];
    }

    /** As likely between 10 and 100 ms as between 100 and 1000. */
    static long someNs(SplittableRandom random, double leastMs, double mostMs) {
        return (long) (leastMs * StrictMath.pow(mostMs / leastMs, random.nextDouble()) * Scheduler.MS);
    }

    String describe() {
        return toString().replace(recipe.toString(), recipe.name());
    }
}
