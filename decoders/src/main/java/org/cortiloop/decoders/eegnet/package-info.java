/** EEGNet-8,2 (Lawhern et al. 2018) for two classes, with its training. */
@NullMarked
package org.cortiloop.decoders.eegnet;

import org.jspecify.annotations.NullMarked;
