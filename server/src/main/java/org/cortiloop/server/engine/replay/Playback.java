package org.cortiloop.server.engine.replay;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Loop;
import org.cortiloop.server.engine.core.Paradigm;
import org.cortiloop.server.engine.session.Session;
import org.cortiloop.server.engine.trials.SelfPaced;

/** Feeds a recording and its events to a loop, as they would have come live. */
public final class Playback {
    private static final int BLOCK_VALUES = 1 << 16;

    /** Hears what goes into the loop, just before it does, and what comes out. */
    public interface Listener {
        default void onFrames(float[] frames, int offset, int frameCount) throws IOException {}

        default void onEvent(Event event) throws IOException {}

        void onDecision(Decision decision, long computeNs) throws IOException;
    }

    private final Listener listener;
    private long stepStartNs;

    private Playback(Listener listener) {
        this.listener = listener;
    }

    /** A session's own events; for any other recording, a run from its first sample, and its markers and gaps. */
    public static List<Event> inputsOf(Recording recording) {
        if (recording instanceof SelfPaced paced && paced.source() instanceof Session session) {
            return Stream.concat(
                            inputsOf(session).stream()
                                    .filter(event -> !event.is(Event.MARKER) || !SelfPaced.isCue(event.toMarker())),
                            paced.markers().stream().filter(SelfPaced::isCue).map(Playback::eventOf))
                    .sorted(Comparator.comparingLong(Event::arrived))
                    .toList();
        }
        if (recording instanceof Session session) {
            return session.events().stream()
                    .filter(event -> event.origin() != Event.Origin.LOOP && !event.is(Event.END))
                    .toList();
        }
        List<Event> events = new ArrayList<>(List.of(Event.command(Event.START)));
        recording.gaps().forEach(gap -> events.add(Event.gap(gap.lostSamples()).arrivedAt(gap.sample())));
        recording.markers().forEach(marker -> events.add(eventOf(marker)));
        events.sort(Comparator.comparingLong(Event::arrived));
        return events;
    }

    /** Plays all of the recording, with the events in order of their arrival. The caller closes the paradigm. */
    public static void play(Recording recording, List<Event> events, Paradigm paradigm, Listener listener)
            throws IOException {
        try {
            new Playback(listener).play(recording, events, paradigm);
        } catch (UncheckedIOException e) {
            throw Objects.requireNonNull(e.getCause());
        }
    }

    private static Event eventOf(Marker marker) {
        return Event.of(marker.at(0)).arrivedAt(Math.max(0, marker.sample()));
    }

    private void play(Recording recording, List<Event> events, Paradigm paradigm) throws IOException {
        Loop loop = new Loop(recording.layout(), paradigm, new Relay());
        int blockFrames = Math.max(1, BLOCK_VALUES / recording.layout().count());
        float[] frames = new float[blockFrames * recording.layout().count()];
        int nextEvent = 0;
        while (true) {
            for (; nextEvent < events.size() && events.get(nextEvent).arrived() <= loop.sample(); nextEvent++) {
                listener.onEvent(events.get(nextEvent));
                loop.onEvent(events.get(nextEvent));
            }
            long end = Math.min(
                    recording.sampleCount(),
                    nextEvent < events.size() ? events.get(nextEvent).arrived() : Long.MAX_VALUE);
            int count = (int) Math.min(blockFrames, end - loop.sample());
            if (count == 0) {
                return;
            }
            recording.read(loop.sample(), count, frames);
            listener.onFrames(frames, 0, count);
            stepStartNs = System.nanoTime();
            loop.onFrames(frames, 0, count);
        }
    }

    private final class Relay implements Loop.Output {
        @Override
        public void onDecision(Decision decision) {
            try {
                listener.onDecision(decision, System.nanoTime() - stepStartNs);
                stepStartNs = System.nanoTime();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        @Override
        public void onEvent(Event event) {
            try {
                listener.onEvent(event);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
