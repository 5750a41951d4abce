package org.cortiloop.server.paradigm.kit;

import java.util.ArrayList;
import java.util.List;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Loop;
import org.cortiloop.server.engine.core.Paradigm;
import org.cortiloop.server.engine.core.Tally;
import org.cortiloop.server.engine.protocol.Protocol;

/** A protocol's run over some frames, with all that it put out. */
final class Played implements Loop.Output {
    final List<Decision> steps = new ArrayList<>();
    final List<Event> events = new ArrayList<>();
    final Tally tally;

    Played(Protocol protocol, ChannelLayout layout, float[] frames, List<Event> inputs) {
        Paradigm paradigm = protocol.createParadigm(layout);
        tally = paradigm.newTally();
        try (Loop loop = new Loop(layout, paradigm, this)) {
            loop.onEvent(Event.command(Event.START));
            inputs.forEach(loop::onEvent);
            loop.onFrames(frames, 0, frames.length / layout.count());
        }
        tally.finish(events::add);
    }

    static Event marker(String name, long sample) {
        return Event.of(new Marker(0, 1, "", name)).arrivedAt(sample);
    }

    /** The first step that ends here or later. */
    Decision at(long sample) {
        return steps.stream().filter(step -> step.sample >= sample).findFirst().orElseThrow();
    }

    List<Object> scored() {
        return events.stream()
                .filter(event -> event.is("trial"))
                .map(event -> event.details().get("scored"))
                .toList();
    }

    List<String> warnings() {
        return events.stream()
                .filter(event -> event.is(Event.WARNING))
                .map(event -> event.text("message"))
                .toList();
    }

    @Override
    public void onDecision(Decision decision) {
        Decision copy = new Decision();
        copy.copyFrom(decision);
        steps.add(copy);
        tally.add(copy, events::add);
    }

    @Override
    public void onEvent(Event event) {
        events.add(event);
    }
}
