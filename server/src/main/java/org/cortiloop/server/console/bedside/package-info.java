/** What an operator does, one thing at a time: look at the signal, or hold a session. It knows nothing of HTTP. */
@NullMarked
package org.cortiloop.server.console.bedside;

import org.jspecify.annotations.NullMarked;
