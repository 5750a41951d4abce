package org.cortiloop.server.engine.protocol;

import org.cortiloop.drivers.recording.Recording;

/** A paradigm that takes its trials from a recording, since those are what the patient saw. */
public interface FollowsRecording<S extends Record> extends ParadigmType<S> {
    /** For a replay of anything but a session under its own protocol: a copy that suits this recording. */
    Protocol forRecording(Protocol protocol, Recording recording);
}
