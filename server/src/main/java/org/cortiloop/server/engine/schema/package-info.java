/** The JSON Schema of protocols, derived from the settings records. */
@NullMarked
package org.cortiloop.server.engine.schema;

import org.jspecify.annotations.NullMarked;
