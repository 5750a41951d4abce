package org.cortiloop.drivers.dsi;

/** What a DSI headset's voltages are delivered against. */
public enum DsiReference {
    /** As measured, against Pz; DSI-Streamer's exports are too. */
    HARDWARE,
    /** Against the mean of the ears, with Pz rebuilt. */
    EARS
}
