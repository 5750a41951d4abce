/** What an amplifier driver implements, and what it reports. */
@NullMarked
package org.cortiloop.drivers.amplifier;

import org.jspecify.annotations.NullMarked;
