package org.cortiloop.server.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.cortiloop.drivers.amplifier.Onlooker;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Loop;
import org.cortiloop.server.engine.core.Paradigm;
import org.cortiloop.server.engine.core.PatientView;
import org.cortiloop.server.engine.core.StimulusEvents;
import org.cortiloop.server.engine.core.Tally;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.settings.Node;

/** A few steps of a protocol on noise, in which every number that leaves the loop must be finite. */
public final class ShortRun implements Loop.Output {
    private static final int BLOCKS = 40;
    private static final int MAX_STEPS = 80;
    private static final double BLOCK_S = 0.05;

    private static final float[] NOISE = Signals.noise(ChannelLayout.ofVoltages(List.of("any"), 1), 1 << 16, 1);
    private static final List<String> MARKERS = List.of("S  2", "S  1", "R  1", "StimulusCode=1");

    private final PatientView view = new PatientView(new Onlooker() {});
    private final List<Event> answers = new ArrayList<>();
    private final Tally tally;
    private int steps;
    private boolean anyValid;

    private ShortRun(Tally tally) {
        this.tally = tally;
    }

    /** Returns whether any step was valid. Throws {@link InputException} if the protocol does not suit the layout. */
    public static boolean of(Protocol protocol, ChannelLayout layout) {
        try (Paradigm paradigm = protocol.createParadigm(layout)) {
            ShortRun run = new ShortRun(paradigm.newTally());
            // With a patient at the other end, it is too late to refuse.
            org.junit.jupiter.api.Assertions.assertDoesNotThrow(
                    () -> run.play(new Loop(layout, paradigm, run), layout));
            return run.anyValid;
        }
    }

    /** Whether a value in this text could lead out of its folder, to a file that no fuzzer should open. */
    public static boolean leavesFolder(Node node) {
        if (node.value() instanceof String text) {
            return text.matches("(?s)([/\\\\]|\\w:[/\\\\]).*|.*\\.\\..*");
        }
        return node.value() != null
                && (node.value() instanceof List ? node.items() : node.entries().values())
                        .stream().anyMatch(ShortRun::leavesFolder);
    }

    private void play(Loop loop, ChannelLayout layout) {
        loop.onEvent(Event.command(Event.START));
        loop.onEvent(Event.command(StimulusEvents.ARMED));
        int frames = (int) Math.min(Math.ceil(BLOCK_S * layout.rateHz()), NOISE.length / 2.0 / layout.count());
        for (int block = 0; block < BLOCKS && steps < MAX_STEPS; block++) {
            loop.onEvent(Event.of(new Marker(0, 1, "", MARKERS.get(block / 3 % MARKERS.size())))
                    .arrivedAt(loop.sample()));
            loop.onFrames(NOISE, 499 * block, frames);
            view.drawDue(loop.sample(), loop::onEvent);
            answers.forEach(answer -> loop.onEvent(answer.arrivedAt(loop.sample())));
            answers.clear();
        }
        tally.finish(this::onEvent);
        assertThat(tally.describe()).doesNotContain("NaN", "Infinity");
    }

    @Override
    public void onDecision(Decision decision) {
        steps++;
        anyValid |= decision.valid;
        boolean finite = Double.isFinite(decision.value + decision.pulseMa + decision.nextPulseMa)
                && !Double.isInfinite(decision.score)
                && Arrays.stream(decision.columns).noneMatch(Double::isInfinite);
        if (!finite) {
            throw new AssertionError("Value " + decision.value + ", score " + decision.score + ", " + decision.pulseMa
                    + " mA, columns " + Arrays.toString(decision.columns));
        }
        if (decision.pulseMa > 0) {
            answers.add(Event.now(
                    StimulusEvents.STIMULUS, Event.Origin.SERVER, Map.of("given", true, "askedMa", decision.pulseMa)));
        }
        view.show(decision);
        tally.add(decision, this::onEvent);
    }

    @Override
    public void onEvent(Event event) {
        assertThat(event.type()).isNotEmpty();
    }
}
