/** A small HTTP and WebSocket server for the pages and their API. */
@NullMarked
package org.cortiloop.feedback.web;

import org.jspecify.annotations.NullMarked;
