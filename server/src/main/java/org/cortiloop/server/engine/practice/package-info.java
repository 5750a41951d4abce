/** Sessions with a simulated patient at full speed, and the models that demos and benchmarks learn from them. */
@NullMarked
package org.cortiloop.server.engine.practice;

import org.jspecify.annotations.NullMarked;
