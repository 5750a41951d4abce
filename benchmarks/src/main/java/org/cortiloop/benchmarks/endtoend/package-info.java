/** Times a real server from outside, from block to datagram, beside a bare relay. */
@NullMarked
package org.cortiloop.benchmarks.endtoend;

import org.jspecify.annotations.NullMarked;
