/** What {@code train}, {@code evaluate} and the paradigms ask of a kind of model. */
@NullMarked
package org.cortiloop.server.engine.model;

import org.jspecify.annotations.NullMarked;
