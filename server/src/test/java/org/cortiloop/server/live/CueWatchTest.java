package org.cortiloop.server.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Paradigm;
import org.cortiloop.server.engine.protocol.Protocol;
import org.junit.jupiter.api.Test;

class CueWatchTest {
    private static final String FEATURES = "features: {channels: [C3], bandsHz: [[18, 22]]}\n";
    private static final String BY_MARKERS = FEATURES + "trials: {moveMarkers: [T1], restMarkers: [T0]}";

    private CueWatch watch = watchOf(BY_MARKERS);

    @Test
    void aRunWithNoCueIsWarnedOfOnceAfterTwentySeconds() {
        assertThat(warningsIn(600, 0)).isEmpty();
        assertThat(warningsIn(19, 1)).isEmpty();
        assertThat(warningsIn(600, 1))
                .singleElement()
                .asString()
                .contains("no marker 'T1' or 'T0' has come in 20 s", "trigger cable");
        assertThat(watch.atEnd()).isNull();
    }

    @Test
    void aMisspeltCueIsNamedBesideThoseThatCame() {
        mark("T0");
        mark("S  1");

        assertThat(warningsIn(119, 1)).isEmpty();
        assertThat(warningsIn(2, 1)).singleElement().asString().contains("no marker 'T1' has", "S  1");
    }

    @Test
    void aShortRunIsWarnedOfAtTheEnd() {
        assertThat(watch.atEnd()).isNull();
        warningsIn(3, 1);

        assertThat(watch.atEnd()).contains("in 3 s");
    }

    @Test
    void cuesThatComeOrAreNotNeededGiveNoWarning() {
        mark("t0");
        mark("T 1");
        assertThat(warningsIn(600, 1)).isEmpty();

        watch = watchOf(FEATURES);
        assertThat(warningsIn(600, 1)).isEmpty();
        assertThat(watch.atEnd()).isNull();
    }

    @Test
    void changedNamesAreWatchedAnew() {
        mark("T0");
        mark("T1");
        watch.onEvent(Event.now(
                Event.CHANGE, Event.Origin.OPERATOR, Map.of("settings", Map.of("trials.moveMarkers", List.of("T2")))));
        mark("T0");

        assertThat(warningsIn(121, 2)).singleElement().asString().contains("no marker 'T2' has");
    }

    private static CueWatch watchOf(String yaml) {
        Protocol protocol = Protocol.parse(yaml);
        try (Paradigm paradigm = protocol.createParadigm(ChannelLayout.ofVoltages(List.of("C3"), 250))) {
            return new CueWatch(protocol, paradigm);
        }
    }

    private void mark(String description) {
        watch.onEvent(Event.of(new Marker(0, 1, "Stimulus", description)));
    }

    private List<String> warningsIn(int seconds, int run) {
        Decision step = new Decision();
        step.run = run;
        return Stream.generate(() -> watch.onDecision(step))
                .limit(25L * seconds)
                .filter(Objects::nonNull)
                .toList();
    }
}
