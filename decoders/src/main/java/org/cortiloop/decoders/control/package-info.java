/** From features to a decision: the classifier, the normaliser and the switch. */
@NullMarked
package org.cortiloop.decoders.control;

import org.jspecify.annotations.NullMarked;
