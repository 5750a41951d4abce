/** The command line. */
@NullMarked
package org.cortiloop.server.cli;

import org.jspecify.annotations.NullMarked;
