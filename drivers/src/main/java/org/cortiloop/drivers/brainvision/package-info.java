/** BrainVision files: a text header, a text file of markers, and the samples. */
@NullMarked
package org.cortiloop.drivers.brainvision;

import org.jspecify.annotations.NullMarked;
