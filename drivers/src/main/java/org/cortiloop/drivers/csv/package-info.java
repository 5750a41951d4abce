/** Recordings as text tables: DSI-Streamer's export, and plain CSV or TSV. */
@NullMarked
package org.cortiloop.drivers.csv;

import org.jspecify.annotations.NullMarked;
