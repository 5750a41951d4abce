/** Figures as inline SVG, tables, and the single-file page that holds them. It knows nothing of what they show. */
@NullMarked
package org.cortiloop.server.plot;

import org.jspecify.annotations.NullMarked;
