/** Compares movement with rest on every channel and frequency, and chooses features from that. */
@NullMarked
package org.cortiloop.server.analysis.screening;

import org.jspecify.annotations.NullMarked;
