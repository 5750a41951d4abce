package org.cortiloop.drivers.rda;

/** Oddities of real recorders and networks that the emulator can show. */
enum RdaQuirk {
    /** Opens as PyCorder does: test message, Info and state before Start. */
    PYCORDER,
    /** Begins with an impedance check. */
    IMPEDANCES,
    /** Never starts monitoring, and sends only keep-alives. */
    MONITORING_OFF,
    /** Sends 16-bit samples, as on port 51234. */
    INT16,
    /** Gives the channels different resolutions. */
    RESOLUTIONS,
    /** Holds blocks back and sends three at once. */
    BURSTS,
    /** Cuts messages into pieces of random size. */
    SPLIT,
    /** Mixes keep-alives, unknown types and empty blocks into the data. */
    UNKNOWN,
    /** Sends markers with duration 0, and now and then one with no description. */
    ODD_MARKERS,
    /** Drops a block now and then. */
    SKIP,
    /** Sends a block twice now and then. */
    REPEAT,
    /** Sends Stop and Start now and then. */
    RESTART,
    /** Restarts with a channel renamed. */
    OTHER_CHANNELS,
    /** Falls silent, with the connection open. */
    STALL
}
