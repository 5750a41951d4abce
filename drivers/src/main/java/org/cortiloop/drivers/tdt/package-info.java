/** Blocks of a Tucker-Davis tank: an index, and samples in one .tev file or in a .sev file for each channel. */
@NullMarked
package org.cortiloop.drivers.tdt;

import org.jspecify.annotations.NullMarked;
