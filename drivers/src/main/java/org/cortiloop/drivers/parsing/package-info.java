/** What the file readers share: bytes, text, numbers, units and limits. Internal, and free to change. */
@NullMarked
package org.cortiloop.drivers.parsing;

import org.jspecify.annotations.NullMarked;
