/** Power spectra of whole epochs, by Welch's method or by Burg's. */
@NullMarked
package org.cortiloop.dsp.spectrum;

import org.jspecify.annotations.NullMarked;
