package org.cortiloop.server.live.host;

import java.io.Closeable;
import java.io.IOException;
import org.cortiloop.feedback.udp.Decision;

/** All who get a session's datagrams. */
public interface Receivers extends Closeable {
    /** Never waits and allocates nothing. Returns for how many of them the system refused the step. */
    int send(Decision decision, boolean simulated);

    /** No reply is passed on once this has returned, though steps can still be sent. */
    void stopListening() throws IOException;
}
