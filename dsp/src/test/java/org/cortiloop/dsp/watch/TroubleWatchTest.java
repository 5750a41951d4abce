package org.cortiloop.dsp.watch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.cortiloop.dsp.watch.Traces.sine;
import static org.cortiloop.dsp.watch.Traces.spikes;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.function.IntSupplier;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.watch.Watched.Alarm;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The watch's mechanics, on simulated signal. Real recordings are in the drivers' tests, which can read them. */
class TroubleWatchTest {
    private static final Traces CLEAN = Traces.background(4, 1000, 30);

    @ParameterizedTest
    @ValueSource(doubles = {125, 160, 256, 999.41, 1200, 2048, 30_000})
    void findsEachTroubleAtAnyRate(double rateHz) {
        Traces clean = Traces.background(3, rateHz, 11);
        Random random = new Random(2);
        assertThat(clean.watched().toEnd().suspectS).isZero();
        assertRings(SignalTrouble.SURGE, 6, clean.add(6, 11, s -> 600 * spikes(5, s)));
        assertRings(SignalTrouble.COLLAPSE, 6, clean.change(6, 11, 3, (s, uv) -> uv / 4));
        assertRings(SignalTrouble.SILENCE, 6, clean.change(6, 11, 1, (s, uv) -> random.nextGaussian()));
        assertRings(SignalTrouble.HUM, 0, clean.add(0, 11, s -> 2000 * sine(50.1, s)));
        assertRings(SignalTrouble.HUM, 6, clean.add(6, 11, s -> 2000 * sine(59.9, s)));
        assertRings(SignalTrouble.HELD, 6, clean.hold(6, 0.08, 0.5, 1));
        assertRings(SignalTrouble.HELD, 0, clean.hold(0, 0.08, 0.2, 3));
        assertRings(SignalTrouble.REPEATED, 6, clean.repeat(6, (int) (0.04 * rateHz)));
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 7, 40, 333, 1000, 2500})
    void findsARepeatedBlockOfAnyLength(int blockFrames) {
        assertRings(SignalTrouble.REPEATED, 10, CLEAN.repeat(10, blockFrames));
    }

    @Test
    void aModerateFastRiseIsMuscleOnManyChannelsButOnOneOnlyAtRest() {
        Traces grid = Traces.background(8, 1000, 20);
        Traces.Change gamma = (s, uv) -> uv + 70 * sine(85, s);
        assertRings(SignalTrouble.MUSCLE, 10, grid.change(10, 20, 8, gamma));
        Watched focal = grid.change(10, 20, 1, gamma).watched();
        assertThat(focal.at(15, watch -> watch.setResting(true)).suspectS).isZero();
        assertThat(focal.toEnd().watch.alarmed(SignalTrouble.UNRECOVERED)).isEqualTo(Watched.range(0, 1));
    }

    @Test
    void aRhythmThatReturnsAfterLongMovementsIsNoSurge() {
        Watched run = Traces.background(1, 250, 120)
                .add(0, 120, s -> s % 6 < 2 ? 200 * sine(20, s) : 0)
                .watched();
        for (int s = 0; s < 120; s += 6) {
            run.at(s, watch -> watch.setMoving(false)).at(s + 2, watch -> watch.setMoving(true));
        }
        assertThat(run.toEnd().alarms).isEmpty();
    }

    @Test
    void aSmallRiseRingsOnlyIfItOutlastsAPulse() {
        Traces small = CLEAN.change(10, 12, 1, (s, uv) -> uv + 95 * sine(5, s));
        assertThat(small.watched().toEnd().alarms).isEmpty();
        assertThat(small.watched().at(10, watch -> watch.blank(20)).toEnd().alarms)
                .extracting(Alarm::trouble)
                .containsExactly(SignalTrouble.SURGE);
    }

    @Test
    void shortBurstsOfMuscleRingOnOneChannel() {
        assertRings(
                SignalTrouble.MUSCLE,
                10,
                CLEAN.change(10, 30, 1, (s, uv) -> uv + (s % 1 < 0.25 ? 120 * sine(85, s) : 0)));
    }

    @Test
    void findsAWrongScaleEitherWay() {
        assertRings(SignalTrouble.SCALE, 0, CLEAN.change(0, 30, 4, (s, uv) -> uv * 1e3));
        assertRings(SignalTrouble.SCALE, 0, CLEAN.change(0, 30, 4, (s, uv) -> uv * 1e-3));
    }

    @Test
    void aChannelThatIsNoNumberRingsAloneAndRecovers() {
        Watched run = CLEAN.change(10, 13, 1, (s, uv) -> Double.NaN).watched().toEnd();
        assertThat(run.alarms).singleElement().satisfies(alarm -> {
            assertThat(alarm.trouble()).isEqualTo(SignalTrouble.HELD);
            assertThat(alarm.channels()).isEqualTo(Watched.range(0, 1));
        });
        assertThat(run.watch.suspects().isEmpty()).isTrue();
    }

    @Test
    void namesChannelsByTheirPlaceInTheFrameAndIgnoresTheOthers() {
        Traces wide = Traces.background(600, 160, 9).change(6, 9, 400, (s, uv) -> uv + 600 * spikes(5, s));
        BitSet watched = Watched.range(3, 600);
        watched.clear(100, 110);
        Watched run = new Watched(wide.frames(), 600, 160, watched).toEnd();
        assertThat(run.watch.alarmed(SignalTrouble.SURGE)).isEqualTo(watched.get(0, 400));
    }

    @Test
    void learnsNothingFromALongSeizureAndEndsItsAlarmAfterIt() {
        Watched run = Traces.background(2, 250, 200)
                .add(10, 180, s -> 600 * spikes(5, s))
                .watched();
        assertThat(run.until(182).isRinging()).isTrue();
        assertThat(run.until(185).isRinging()).isFalse();
        assertThat(run.toEnd().alarms).hasSize(1);
    }

    @Test
    void followsASlowChangeOfLevel() {
        Traces growing = Traces.background(4, 250, 300).change(0, 300, 4, (s, uv) -> uv * Math.pow(10, s / 300));
        assertThat(growing.watched().toEnd().alarms).isEmpty();
    }

    @Test
    void aLastingLargeChangeRingsUntilItIsRelearnt() {
        Watched run = CLEAN.change(6, 30, 4, (s, uv) -> 4 * uv).watched().until(20);
        assertThat(run.isRinging()).isTrue();
        run.watch.relearn();
        assertThat(run.until(23).watch.isReady()).isFalse();
        assertThat(run.toEnd().watch.isReady()).isTrue();
        assertThat(run.watch.suspects().isEmpty()).isTrue();
    }

    @Test
    void isReadyOnlyWithAReferenceAndSomethingToSee() {
        Watched run = CLEAN.watched();
        assertThat(run.until(4).watch.isReady()).isFalse();
        assertThat(run.until(5).watch.isReady()).isTrue();
        run.watch.blank(3000);
        assertThat(run.until(5.2).watch.isReady()).isTrue();
        assertThat(run.until(5.3).watch.isReady()).isFalse();
        assertThat(run.until(8.5).watch.isReady()).isTrue();
    }

    @Test
    void blankedArtefactsAndJumpsAtGapsRaiseNoSuspicion() {
        Traces humming = CLEAN.add(0, 30, s -> 300 * sine(50, s));
        Watched pulsed =
                humming.add(6, 30, s -> (s + 1e-6) % 0.25 < 0.004 ? 1e5 : 0).watched();
        Watched broken = humming.add(6, 30, s -> 1e4 * Math.floor(2 * s + 1e-6)).watched();
        for (int i = 24; i < 120; i++) {
            pulsed.at(i / 4.0, watch -> watch.blank(5));
            broken.at(i / 2.0 - 6, TroubleWatch::restart);
        }
        assertThat(pulsed.toEnd().suspectS).isZero();
        assertThat(broken.toEnd().suspectS).isZero();
    }

    @Test
    void saysTheSameHoweverTheFramesAreCut() {
        Traces traces = Traces.background(5, 2048, 30)
                .change(8, 20, 2, (s, uv) -> uv * (1 + s / 4))
                .hold(22, 0.08, 0.7, 1);
        Random random = new Random(3);
        List<String> whole = verdicts(traces, () -> Integer.MAX_VALUE);
        assertThat(whole.stream().distinct()).hasSizeGreaterThan(3);
        assertThat(verdicts(traces, () -> 1)).isEqualTo(whole);
        assertThat(verdicts(traces, () -> random.nextInt(300))).isEqualTo(whole);
    }

    @Test
    void allocatesNothing() {
        float[] frames = CLEAN.add(10, 15, s -> 600 * spikes(5, s)).frames();
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long least = Long.MAX_VALUE;
        // The first round loads classes, and the compiler may allocate on this thread in any one.
        for (int round = 0; round < 4; round++) {
            TroubleWatch watch = new TroubleWatch(4, 1000, Watched.range(0, 4));
            long before = threads.getCurrentThreadAllocatedBytes();
            watch.blank(5);
            watch.restart();
            watch.append(frames, 0, frames.length / 4);
            watch.relearn();
            least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
        }
        assertThat(least).isZero();
    }

    @Test
    void refusesARateThatCannotShowMains() {
        assertThatThrownBy(() -> new TroubleWatch(1, 20, Watched.range(0, 1)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("at least 120 Hz");
    }

    private static List<String> verdicts(Traces traces, IntSupplier cut) {
        TroubleWatch watch = new TroubleWatch(traces.channels(), traces.rateHz(), Watched.range(0, traces.channels()));
        List<String> verdicts = new ArrayList<>();
        int sample = 0;
        for (int end = 701; end * traces.channels() < traces.frames().length; end += 701) {
            while (sample < end) {
                int count = Math.min(cut.getAsInt(), end - sample);
                watch.append(traces.frames(), sample * traces.channels(), count);
                sample += count;
            }
            if (end % 17 == 0) {
                watch.restart();
            } else if (end % 3 == 0) {
                watch.blank(11);
            }
            verdicts.add(watch.isReady() + " " + watch.suspects() + watch.alarmed(SignalTrouble.SURGE)
                    + watch.alarmed(SignalTrouble.HELD));
        }
        return verdicts;
    }

    private static void assertRings(SignalTrouble trouble, double fromS, Traces traces) {
        List<Alarm> alarms = traces.watched().until(fromS + 5).alarms;
        assertThat(alarms).extracting(Alarm::trouble).contains(trouble);
        assertThat(alarms.get(0).atS()).isGreaterThan(fromS);
    }
}
