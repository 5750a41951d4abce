/** The signals and pieces of work that the gate, the end-to-end bench and JMH all time. */
@NullMarked
package org.cortiloop.benchmarks.workload;

import org.jspecify.annotations.NullMarked;
