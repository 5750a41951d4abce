package org.cortiloop.dsp.watch;

/** What the watch has been told about the time of a tick. */
final class Circumstances {
    /** The patient is at rest, and has had time to recover from moving. */
    boolean resting;

    /** The patient has been asked to move. */
    boolean moving;

    /** Since the last stimulus began. */
    double sincePulseS = Double.POSITIVE_INFINITY;
}
