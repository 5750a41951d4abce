/** The rest paradigm: a baseline with open eyes. */
@NullMarked
package org.cortiloop.server.paradigm.rest;

import org.jspecify.annotations.NullMarked;
