/** Event-related potentials: epochs, the speller's classifiers and evidence, and the model of scalp from intracranial ERPs. */
@NullMarked
package org.cortiloop.decoders.erp;

import org.jspecify.annotations.NullMarked;
