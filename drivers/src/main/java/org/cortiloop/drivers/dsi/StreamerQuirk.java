package org.cortiloop.drivers.dsi;

/** The forms that DSI-Streamer's socket is known or suspected to take. */
enum StreamerQuirk {
    /** The map does not name the trigger. */
    NO_TRG,
    /** A column of zeros named Pz follows the sensors of a headset that has LE. */
    ZERO_PZ,
    /** Fills up to 24 slots with unused ones. */
    UNUSED_SLOTS,
    /** Pads texts with zero bytes and blanks. */
    PADDED,
    /** Sends the map twice. */
    TWO_MAPS,
    /** The sample counter stays 0. */
    ZERO_COUNTER,
    /** Mixes in accelerometer and null packets. */
    ACCELEROMETER,
    /** As BciPy's mock server: no data start, one packet number, another sender, no mains frequency. */
    BCIPY,
    /** Holds blocks back and sends three at once. */
    BURSTS,
    /** Cuts packets into pieces of random size. */
    SPLIT,
    /** Drops a block now and then. */
    SKIP,
    /** Sends data stop, the map and data start now and then. */
    RESTART,
    /** Restarts with a sensor renamed. */
    OTHER_CHANNELS,
    /** Start is never pressed. */
    WAITING,
    /** Falls silent, with the connection open. */
    STALL
}
