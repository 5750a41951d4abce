package org.cortiloop.server.live.stimulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.drivers.stg.StandInStg;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.testing.Await;
import org.cortiloop.feedback.guard.Refusal;
import org.cortiloop.server.engine.core.Sender;
import org.cortiloop.server.engine.core.StimulusEvents;
import org.cortiloop.server.engine.core.Tap;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.session.Session;
import org.cortiloop.server.live.SteppedSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ArmingTest {
    @TempDir
    Path folder;

    @Test
    void aRealStimulatorDoesNotArmOnASignalThatIsTooSlowToWatch() throws Exception {
        String real = LiveStimulationTest.EAGER.replace(
                "{driver: simulated, loadMs: 20}",
                "{driver: stg4008, bridge: '" + new StandInStg(folder).bridge + "'}");
        try (SteppedSession session = open(real, 100)) {
            Stimulation stimulation = session.live.stimulation().orElseThrow();
            stimulation.onConsoleSeen();
            assertThatThrownBy(() -> stimulation.arm(true)).hasMessageContainingAll("120 Hz", "watch.enabled");
        }
    }

    @Test
    void anOperatorsDisarmingRecordsItsSenderAndOneForTroubleRecordsNone() throws Exception {
        try (SteppedSession session = open(LiveStimulationTest.EAGER, 1000)) {
            arm(session).disarm("By hand.", Sender.now(Sender.API, "127.0.0.1"));
            arm(session);
            session.inlet.onGap(1);
            session.deliver(40);
        }
        try (Session session = Session.open(folder.resolve("session"))) {
            assertThat(session.events())
                    .filteredOn(event -> event.is(StimulusEvents.DISARMED))
                    .map(event -> List.of(event.text("reason"), event.text("via"), event.text("peer")))
                    .containsExactly(List.of("By hand.", "api", "127.0.0.1"), List.of("The signal had a gap.", "", ""));
        }
    }

    private SteppedSession open(String yaml, double rateHz) throws Exception {
        StreamInfo stream = new StreamInfo(ChannelLayout.ofVoltages(List.of("G36"), rateHz), "a test", false);
        return new SteppedSession(Protocol.parse(yaml), folder.resolve("session"), stream, new Tap() {}, cue -> {});
    }

    private static Stimulation arm(SteppedSession session) {
        Stimulation stimulation = session.live.stimulation().orElseThrow();
        Await.until("arming", () -> {
            stimulation.onConsoleSeen();
            session.deliver(40);
            try {
                stimulation.arm(false);
                return true;
            } catch (Refusal notYet) {
                return false;
            }
        });
        return stimulation;
    }
}
