package org.cortiloop.server.simulation;

/** What can befall a session. Each seed draws a few kinds, since all at once would hide each other. */
enum Fault {
    SPLIT_MESSAGES(4),
    BURSTS(4),
    REPEATED_BLOCK(4),
    LOST_BLOCKS(4),
    COUNTER_JUMPS_BACK(2),
    RESTART(3),
    CONNECTION_LOST(2),
    GARBLED_BYTES(1),
    NETWORK_STALL(3),
    NETWORK_TOO_SLOW(1),
    /** The device stands still, and goes on as if nothing had happened. */
    DEVICE_CLOCK_STEP(1),
    /** The whole process stands still. */
    HOST_CLOCK_STEP(2),
    /** One thread loses the processor in the middle of its work. */
    THREAD_HELD(6),
    NOT_FINITE(4),
    SATURATED(3),
    FLAT(3),
    /** A seizure, a bad lead or a faulty amplifier, as the simulated patient can have them. */
    TROUBLE(1),
    SLOW_DISK(2),
    STALLED_DISK(2),
    DEAD_RECEIVERS(2),
    STIMULATOR_FAULT(3),
    CONSOLE_LOST(1),
    OPERATOR_COMMANDS(10),
    CUES_NEVER_COME(1),
    OTHER_LAYOUT(0),
    DISK_FILLS(0),
    WRITE_FAILS(0),
    THROWING_DECODE_STAGE(0),
    THROWING_LIVE_VIEW(0),
    THROWING_STIMULATOR(0);

    /** How often it may come in one session; 0 for one that ends the session. */
    final int most;

    Fault(int most) {
        this.most = most;
    }
}
