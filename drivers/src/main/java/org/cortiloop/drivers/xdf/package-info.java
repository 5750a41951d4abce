/** XDF, the file format of the Lab Streaming Layer. */
@NullMarked
package org.cortiloop.drivers.xdf;

import org.jspecify.annotations.NullMarked;
