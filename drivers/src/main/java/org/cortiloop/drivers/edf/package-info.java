/** EDF, EDF+ and their 24-bit twins BDF and BDF+. */
@NullMarked
package org.cortiloop.drivers.edf;

import org.jspecify.annotations.NullMarked;
