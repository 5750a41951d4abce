/** Tucker-Davis Technologies' RX5 Pentusa, through the RPcoX control. */
@NullMarked
package org.cortiloop.drivers.pentusa;

import org.jspecify.annotations.NullMarked;
