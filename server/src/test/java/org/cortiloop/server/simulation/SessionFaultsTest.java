package org.cortiloop.server.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cortiloop.server.simulation.Scheduler.MS;
import static org.cortiloop.server.simulation.Scheduler.S;

import java.io.IOException;
import java.nio.file.Path;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Tap;
import org.cortiloop.server.live.Ending;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One fault at a time, at the moment when it does most harm. */
class SessionFaultsTest {
    @TempDir
    Path folder;

    @Test
    void aLiveViewThatThrowsEndsTheSessionAndCostsNoRecord() throws IOException {
        SteadySession session = steady();
        session.live.attach(new Tap() {
            @Override
            public void onDecision(Decision decision, long dataAgeNs) {
                if (decision.pulseMa > 0 && session.nowNs() > 2 * S) {
                    throw new IllegalStateException("broken");
                }
            }
        });

        assertThat(session.run().reason()).startsWith("The live view failed");
        session.requireAllOnRecord();
    }

    /** The stall begins a step later each time, so that once the ring's last slot goes to a step with a pulse. */
    @Test
    void aPulseIsRecordedThoughTheRingIsFull() throws IOException {
        for (int shift = 0; shift < 8; shift++) {
            for (int notes = 0; notes < 2; notes++) {
                SteadySession session = new SteadySession(folder.resolve(shift + "-" + notes), 64);
                session.keepConsoleOpen();
                session.at(1500 * MS + shift * 40L * MS, () -> session.diskStalledUntilNs = 4 * S);
                if (notes > 0) {
                    session.at(1900 * MS, () -> session.live.command(Event.RESUME));
                }

                assertThat(session.run().reason()).contains("could not keep up");
                session.requireAllOnRecord();
            }
        }
    }

    @Test
    void anErrorOnTheStimulatorsThreadEndsTheSession() throws IOException {
        SteadySession session = steady();
        session.at(
                2 * S,
                () -> session.stimulator.failNext(SimulatedStimulator.Call.KEEP_ALIVE, () -> {
                    throw new UnsatisfiedLinkError("no library");
                }));

        assertThat(session.run().reason()).contains("Watching the stimulator failed", "no library");
        assertThat(session.pulsesNs).isNotEmpty().allMatch(ns -> ns < 2020 * MS);
    }

    @Test
    void aStopThatFailsAsTheSessionEndsIsToldBeforeTheDiskHasAnswered() throws IOException {
        SteadySession session = steady();
        session.at(2 * S, () -> {
            session.stimulator.failNext(SimulatedStimulator.Call.STOP, () -> {});
            session.live.state().end(Ending.normal("Enough."));
        });
        session.stallAtEndNs = 60 * S;

        session.run();

        assertThat(session.told).anySatisfy((sentence, ns) -> {
            assertThat(sentence).contains("switch it off");
            assertThat(ns).isLessThan(3 * S);
        });
        assertThat(session.nowNs()).isGreaterThanOrEqualTo(60 * S);
    }

    @Test
    void noPulseFollowsTheConsolesLossThoughTheStimulatorsThreadIsHeld() throws IOException {
        SteadySession session = new SteadySession(folder.resolve("session"), 256);
        session.at(
                2 * S,
                () -> session.stimulator.failNext(
                        SimulatedStimulator.Call.KEEP_ALIVE, () -> session.scheduler.pause(5 * S)));

        session.run();

        assertThat(session.pulsesNs).isNotEmpty().allMatch(ns -> ns < 3010 * MS);
    }

    @ParameterizedTest
    @ValueSource(strings = {"decisions.csv", "session.json"})
    void aFolderThatCannotBeBegunLeavesNoFileOpen(String file) throws IOException {
        SteadySession session = steady();
        session.unwritableFile = file;

        assertThat(session.run().reason()).startsWith("Writing the session failed");
        assertThat(session.files.openFiles()).isZero();
    }

    private SteadySession steady() throws IOException {
        SteadySession session = new SteadySession(folder.resolve("session"), 256);
        session.keepConsoleOpen();
        return session;
    }
}
