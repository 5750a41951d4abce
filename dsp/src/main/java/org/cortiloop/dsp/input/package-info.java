/** What all readers of user input share: the error type, name matching, text decoding and settings. */
@NullMarked
package org.cortiloop.dsp.input;

import org.jspecify.annotations.NullMarked;
