/** What {@code train} and {@code evaluate} ask of a kind of model. */
@NullMarked
package org.cortiloop.server.models;

import org.jspecify.annotations.NullMarked;
