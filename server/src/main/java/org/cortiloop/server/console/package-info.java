/** The console's page, and the API under /api/v1 that is all it uses. */
@NullMarked
package org.cortiloop.server.console;

import org.jspecify.annotations.NullMarked;
