/** What the analyses share: the phases of a recorded session, and the rules that reject a trial. */
@NullMarked
package org.cortiloop.server.engine.trials;

import org.jspecify.annotations.NullMarked;
