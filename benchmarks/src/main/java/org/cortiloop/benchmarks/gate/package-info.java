/** Holds the loop's speed and allocation to a file of budgets. */
@NullMarked
package org.cortiloop.benchmarks.gate;

import org.jspecify.annotations.NullMarked;
