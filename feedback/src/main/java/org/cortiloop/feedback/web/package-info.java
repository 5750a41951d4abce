/** A small HTTP and WebSocket server for the pages of this machine. */
@NullMarked
package org.cortiloop.feedback.web;

import org.jspecify.annotations.NullMarked;
