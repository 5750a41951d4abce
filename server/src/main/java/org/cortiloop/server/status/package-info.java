/** The status page, its API, and the routes for monitoring. */
@NullMarked
package org.cortiloop.server.status;

import org.jspecify.annotations.NullMarked;
