/** Binds YAML or JSON to settings records and back, with errors that name the line. */
@NullMarked
package org.cortiloop.server.engine.settings;

import org.jspecify.annotations.NullMarked;
