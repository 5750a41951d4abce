/** Measures of control per trial, run and session, against chance and over time. */
@NullMarked
package org.cortiloop.server.analysis.progress;

import org.jspecify.annotations.NullMarked;
