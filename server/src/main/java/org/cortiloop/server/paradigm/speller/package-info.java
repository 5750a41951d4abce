/** The P300 speller: its matrix, its flashes on our screen or in a recording's markers, and its choice of letters. */
@NullMarked
package org.cortiloop.server.paradigm.speller;

import org.jspecify.annotations.NullMarked;
