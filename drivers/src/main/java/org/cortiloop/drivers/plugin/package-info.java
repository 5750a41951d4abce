/** Finds the implementations of every extension point. Plug-ins themselves have no need of it. */
@NullMarked
package org.cortiloop.drivers.plugin;

import org.jspecify.annotations.NullMarked;
