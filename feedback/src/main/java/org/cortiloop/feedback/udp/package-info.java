/** Sends each step's decision as datagrams. */
@NullMarked
package org.cortiloop.feedback.udp;

import org.jspecify.annotations.NullMarked;
