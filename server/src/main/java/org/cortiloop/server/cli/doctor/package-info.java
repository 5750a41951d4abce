/** Whether this machine is fit for a session, and what to do where it is not. */
@NullMarked
package org.cortiloop.server.cli.doctor;

import org.jspecify.annotations.NullMarked;
