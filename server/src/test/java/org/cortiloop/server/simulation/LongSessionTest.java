package org.cortiloop.server.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.dsp.signal.StepClock;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.StimulusEvents;
import org.cortiloop.server.engine.session.DecisionRows;
import org.cortiloop.server.engine.session.Session;
import org.cortiloop.server.live.Ending;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class LongSessionTest {
    /** After 100 hours. */
    private static final long LAST_STEP = 100 * 3600 * 25L;

    /** With {@code -Dday=true}, 24.5 hours at 24,414.0625 Hz, which passes 2^31 samples; else a quarter of an hour at 1% of that. */
    @Test
    @Timeout(value = 3, unit = TimeUnit.HOURS)
    void aPeriodicSignalGivesTheSameDecisionsToTheEnd() throws IOException {
        boolean day = Boolean.getBoolean("day");
        LongSession run = day ? new LongSession(24_414.0625, 1000, 3446) : new LongSession(244.140625, 10, 35);
        try (Workshop workshop = new Workshop()) {
            Path folder = workshop.freshSession();
            Ending ending = run.run(folder);
            double garbageBytesPerS = 25.0
                    * (double) run.recorderGarbageBytes
                    / (double) (run.steps - LongSession.REFERENCE_CYCLE * LongSession.CYCLE_STEPS);
            System.out.println(run.frames + " samples, " + run.steps + " steps, " + run.pulses
                    + " pulses; largest difference " + run.largestDifference + "; the recorder's garbage "
                    + Math.round(garbageBytesPerS) + " B/s");

            assertThat(ending).isEqualTo(Ending.normal("The set duration was reached."));
            assertThat(run.warnings).isEmpty();
            assertThat(run.stepsOffTheFormula).isZero();
            assertThat(run.stepsUnlikeTheReference).isZero();
            assertThat(run.largestDifference).isLessThan(1e-9);
            assertThat(run.onSteps).isBetween(run.steps / 5, run.steps / 2);
            assertThat(run.pulses).isGreaterThan(run.steps / 200);
            assertThat(garbageBytesPerS).isLessThan(15_000);
            requireReadsBack(run, folder);
        }
    }

    @Test
    void stepsFollowTheExactFormulaPastFourThousandMillionSamples() {
        StepClock clock = new StepClock(40, 12_207.03125);

        assertThat(LongStream.rangeClosed(1, LAST_STEP).filter(step -> clock.endOf(step) != (step * 15_625 + 31) / 32))
                .isEmpty();
        assertThat(clock.endOf(LAST_STEP)).isGreaterThan(1L << 32);
    }

    private static void requireReadsBack(LongSession run, Path folder) throws IOException {
        try (Session session = Session.open(folder);
                DecisionRows rows = session.decisions()) {
            assertThat(session.isComplete()).isTrue();
            assertThat(session.sampleCount()).isEqualTo(run.frames);
            float[] lastCycle = new float[run.cycle.length];
            session.read(run.frames - lastCycle.length, lastCycle.length, lastCycle);
            assertThat(Arrays.equals(lastCycle, run.cycle)).isTrue();
            assertThat(session.events().stream()
                            .filter(StimulusEvents::wasGiven)
                            .count())
                    .isEqualTo(run.pulses);
            assertThat(session.markers().stream()
                            .mapToLong(Marker::sample)
                            .max()
                            .orElseThrow())
                    .isBetween(run.frames - lastCycle.length, run.frames);
            Event clock = session.events().stream()
                    .filter(event -> event.is(Event.CLOCK))
                    .reduce((first, next) -> next)
                    .orElseThrow();
            assertThat((Double) clock.details().get("trueRateHz")
                            / session.layout().rateHz())
                    .isCloseTo(1 / 1.00005, within(1e-6));
            Decision row = new Decision();
            long rowCount = 0;
            while (rows.next(row)) {
                rowCount++;
            }
            assertThat(rowCount).isEqualTo(run.steps);
            assertThat(row.sample).isEqualTo(run.frames);
        }
    }
}
