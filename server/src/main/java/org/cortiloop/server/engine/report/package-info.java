/** What {@code report} asks of a kind of report. */
@NullMarked
package org.cortiloop.server.engine.report;

import org.jspecify.annotations.NullMarked;
