package org.cortiloop.server.live;

import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.jspecify.annotations.Nullable;

/** One reusable entry of a ring. Which fields count depends on its kind. */
final class Slot {
    enum Kind {
        STREAM,
        EVENT,
        FRAMES,
        DECISION
    }

    Kind kind = Kind.EVENT;

    @Nullable
    OpenStream stream;

    @Nullable
    Event event;

    /** Where frames lie in the {@link SampleBuffer}. */
    int offset;

    int frameCount;
    /** How many more frames of the same block follow in further slots. */
    int framesToFollow;

    long arrivalNs;

    final Decision decision = new Decision();
    long takenNs;
    long decidedNs;
    long sentNs;
    long dataAgeNs;
    long refits;
    int unsentDatagrams;
}
