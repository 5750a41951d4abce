package org.cortiloop.drivers.stimulator;

/** A {@link Stimulator} with an output that marks each pulse for the amplifier's trigger input. */
public interface SyncOutput {
    /** In all that is loaded from now on, the output stays high for at least this long from each pulse's start. */
    void holdSyncFor(long leastUs);
}
