/** The left-right paradigm: an arrow asks for one hand, and a bar shows which the classifier sees. */
@NullMarked
package org.cortiloop.server.paradigm.leftright;

import org.jspecify.annotations.NullMarked;
