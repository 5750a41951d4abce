/** The patient's screen, driven by step datagrams alone. */
@NullMarked
package org.cortiloop.feedback.player;

import org.jspecify.annotations.NullMarked;
