/** Labelled trials, training and scoring for every kind of classifier, and their place in a paradigm. */
@NullMarked
package org.cortiloop.server.training.classifier;

import org.jspecify.annotations.NullMarked;
