/** The file that holds a trained model of any kind. */
@NullMarked
package org.cortiloop.decoders.model;

import org.jspecify.annotations.NullMarked;
