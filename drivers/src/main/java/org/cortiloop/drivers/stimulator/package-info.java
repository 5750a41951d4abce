/** What a stimulator driver implements. Only the guard may load or fire one. */
@NullMarked
package org.cortiloop.drivers.stimulator;

import org.jspecify.annotations.NullMarked;
