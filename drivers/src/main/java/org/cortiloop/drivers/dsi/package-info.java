/** Wearable Sensing's DSI headsets, through libDSI or DSI-Streamer's socket, and an emulator of the socket. */
@NullMarked
package org.cortiloop.drivers.dsi;

import org.jspecify.annotations.NullMarked;
