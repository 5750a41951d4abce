/** The OpenBCI Cyton with its USB dongle, after OpenBCI's pages "Cyton Data Format" and "Cyton Board SDK". */
@NullMarked
package org.cortiloop.examples.cyton;

import org.jspecify.annotations.NullMarked;
