/** The motor-feedback paradigm: band power decides whether the hand opens. */
@NullMarked
package org.cortiloop.server.paradigm.motor;

import org.jspecify.annotations.NullMarked;
