package org.cortiloop.server.live;

import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Tap;

/** A tap that throws ends the session, but must not cost the record of what the patient has already been given. */
final class SafeTap implements Tap {
    private static final Tap NONE = new Tap() {};

    private final SessionState state;
    private volatile Tap tap = NONE;

    SafeTap(SessionState state) {
        this.state = state;
    }

    void attach(Tap next) {
        tap = next;
    }

    @Override
    public void onStream(StreamInfo stream) {
        try {
            tap.onStream(stream);
        } catch (Throwable e) {
            fail(e);
        }
    }

    @Override
    public void onFrames(float[] frames, int offset, int frameCount) {
        try {
            tap.onFrames(frames, offset, frameCount);
        } catch (Throwable e) {
            fail(e);
        }
    }

    @Override
    public void onDecision(Decision decision, long dataAgeNs) {
        try {
            tap.onDecision(decision, dataAgeNs);
        } catch (Throwable e) {
            fail(e);
        }
    }

    @Override
    public void onEvent(Event event) {
        try {
            tap.onEvent(event);
        } catch (Throwable e) {
            fail(e);
        }
    }

    private void fail(Throwable cause) {
        tap = NONE;
        state.end(Ending.failure("The live view", cause));
    }
}
