package org.cortiloop.server.engine.core;

import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.feedback.udp.Decision;

/**
 * Sees all that is recorded, on the recorder's thread and so never in a decision's way. It must be quick, since the recorder
 * waits for it, and what it is handed is only lent.
 */
public interface Tap {
    default void onStream(StreamInfo stream) {}

    default void onFrames(float[] frames, int offset, int frameCount) {}

    default void onDecision(Decision decision, long dataAgeNs) {}

    default void onEvent(Event event) {}

    /** One that tells this one, and then the other. */
    default Tap and(Tap other) {
        Tap first = this;
        return new Tap() {
            @Override
            public void onStream(StreamInfo stream) {
                first.onStream(stream);
                other.onStream(stream);
            }

            @Override
            public void onFrames(float[] frames, int offset, int frameCount) {
                first.onFrames(frames, offset, frameCount);
                other.onFrames(frames, offset, frameCount);
            }

            @Override
            public void onDecision(Decision decision, long dataAgeNs) {
                first.onDecision(decision, dataAgeNs);
                other.onDecision(decision, dataAgeNs);
            }

            @Override
            public void onEvent(Event event) {
                first.onEvent(event);
                other.onEvent(event);
            }
        };
    }
}
