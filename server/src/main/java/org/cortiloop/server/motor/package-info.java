/** The motor-feedback paradigm: band power decides whether the hand opens. */
@NullMarked
package org.cortiloop.server.motor;

import org.jspecify.annotations.NullMarked;
