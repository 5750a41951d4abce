/** The one interface behind which every file format is read. */
@NullMarked
package org.cortiloop.drivers.recording;

import org.jspecify.annotations.NullMarked;
