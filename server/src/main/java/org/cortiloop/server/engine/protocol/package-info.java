/** The protocol file, and the paradigms and drivers that it chooses among. */
@NullMarked
package org.cortiloop.server.engine.protocol;

import org.jspecify.annotations.NullMarked;
