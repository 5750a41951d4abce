/** The watch that every paradigm runs under: it turns the detector's findings into alarms and invalid steps. */
@NullMarked
package org.cortiloop.server.engine.watch;

import org.jspecify.annotations.NullMarked;
