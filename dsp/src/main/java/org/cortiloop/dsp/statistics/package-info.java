/** Dot products, signed r², its permutation test, the rank-sum test and trends, on plain arrays. */
@NullMarked
package org.cortiloop.dsp.statistics;

import org.jspecify.annotations.NullMarked;
