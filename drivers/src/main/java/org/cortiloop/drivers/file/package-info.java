/** The {@code file} driver, which plays a recording as if it were live. */
@NullMarked
package org.cortiloop.drivers.file;

import org.jspecify.annotations.NullMarked;
