package org.cortiloop.feedback.guard;

/** The latest stimuli that came close together. Tissue cannot tell them from one train, so they get a train's limits. */
final class Train {
    private final long breakNs;
    private final long longestNs;
    private final double dutyCycle;
    private long startNs;
    private long endNs;

    Train(Prescription prescription, long nowNs) {
        breakNs = (long) (prescription.trainBreakS() * 1e9);
        longestNs = (long) (prescription.limits().longestTrainS() * 1e9);
        dutyCycle = prescription.limits().trainDutyCycle();
        endNs = nowNs - breakNs;
        startNs = endNs;
    }

    /** The lag is by how much the last stimulus may have begun after it was fired. */
    boolean admits(Approved stimulus, long nowNs, long lagNs) {
        return isContinuedAt(nowNs - lagNs)
                ? nowNs - startNs + stimulus.durationUs() * 1000 <= longestNs
                : (double) (nowNs - lagNs - startNs) * dutyCycle >= (double) (endNs - startNs);
    }

    void add(Approved stimulus, long nowNs, long lagNs) {
        if (!isContinuedAt(nowNs - lagNs)) {
            startNs = nowNs;
        }
        endNs = nowNs + stimulus.durationUs() * 1000;
    }

    private boolean isContinuedAt(long atNs) {
        return atNs - endNs < breakNs;
    }
}
