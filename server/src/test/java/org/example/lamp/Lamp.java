package org.example.lamp;

import java.util.Map;
import java.util.function.Consumer;
import org.cortiloop.drivers.amplifier.Cue;
import org.cortiloop.feedback.udp.AsciiLine;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.feedback.udp.Scene;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Paradigm;
import org.cortiloop.server.engine.core.Tally;

final class Lamp implements Paradigm, Scene {
    private final String colour;
    private boolean lit;

    Lamp(String colour) {
        this.colour = colour;
    }

    @Override
    public double stepMs() {
        return 40;
    }

    @Override
    public long firstWindowFrames() {
        return 0;
    }

    @Override
    public boolean givesCues() {
        return true;
    }

    @Override
    public void onEvent(Event event, long sample) {
        lit = event.is(Event.START) || (lit && !event.is(Event.STOP));
    }

    @Override
    public void onFrames(float[] frames, int offset, int frameCount) {}

    @Override
    public void endStep(Decision decision, Consumer<Event> events) {
        decision.run = lit ? 1 : 0;
        decision.phase = lit ? LampType.GLOW : Decision.IDLE;
        decision.scene = this;
    }

    @Override
    public void fill(Cue cue) {}

    @Override
    public void writeTo(AsciiLine line, long sample) {
        line.add("{\"kind\":\"lamp\",\"colour\":\"").add(lit ? colour : "black").add("\"}");
    }

    @Override
    public Tally newTally() {
        return new Tally() {
            private int litSteps;

            @Override
            public void add(Decision decision, Consumer<Event> events) {
                litSteps += decision.run;
            }

            @Override
            public void finish(Consumer<Event> events) {}

            @Override
            public Map<String, Object> results() {
                return Map.of("litSteps", litSteps);
            }

            @Override
            public String describe() {
                return "The lamp glowed for " + litSteps + " steps.";
            }
        };
    }

    @Override
    public void close() {}
}
