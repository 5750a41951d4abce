/** Session folders: writing them so that they survive a crash, and reading them back. */
@NullMarked
package org.cortiloop.server.engine.session;

import org.jspecify.annotations.NullMarked;
