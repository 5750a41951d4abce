/** Training EEGNet on recordings, with the preparation and the training of Haugland et al. */
@NullMarked
package org.cortiloop.server.training.eegnet;

import org.jspecify.annotations.NullMarked;
