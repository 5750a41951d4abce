/** Lays the analyses out as pages, and writes them with their numbers. */
@NullMarked
package org.cortiloop.server.analysis.report;

import org.jspecify.annotations.NullMarked;
