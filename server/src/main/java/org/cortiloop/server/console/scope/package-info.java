/** The live view: the newest signal, its quality and the newest steps, for whoever watches. */
@NullMarked
package org.cortiloop.server.console.scope;

import org.jspecify.annotations.NullMarked;
