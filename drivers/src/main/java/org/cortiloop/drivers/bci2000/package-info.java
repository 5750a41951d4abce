/** BCI2000's data files and its parameter lines. */
@NullMarked
package org.cortiloop.drivers.bci2000;

import org.jspecify.annotations.NullMarked;
