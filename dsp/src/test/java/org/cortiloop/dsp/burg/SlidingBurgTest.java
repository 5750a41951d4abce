package org.cortiloop.dsp.burg;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.cortiloop.dsp.filter.Butterworth;
import org.cortiloop.dsp.filter.StreamingFilter;
import org.cortiloop.dsp.lanes.Instructions;
import org.cortiloop.dsp.lanes.Tile;
import org.junit.jupiter.api.Test;

class SlidingBurgTest {
    private static final int SAMPLES = 500;
    private static final List<Band> BINS = Windows.bins(1, 2, 250);

    @Property(tries = 150, seed = "1")
    void everyBinStaysWithinAMillionthOfTheLattice(@ForAll long seed, @ForAll @IntRange(min = 1, max = 33) int order) {
        Random random = new Random(seed);
        double[] signal = awkwardSignal(random);
        BurgFitter fitter = new BurgFitter(SAMPLES, order, Detrend.MEAN, Instructions.SCALAR);
        SlidingWindow window = fitter.newWindow(1 + random.nextInt(20));
        BandSpectrum spectrum = new BandSpectrum(BINS, 3, 1000, order, Instructions.SCALAR);
        for (int from = 0, to = 40;
                to <= signal.length;
                from = to, to += 1 + random.nextInt(random.nextInt(9) == 0 ? 700 : 80)) {
            Windows.append(window, signal, from, to, 0);
            if (fitter.fit(window, 1)) {
                double[] fast = Windows.powers(spectrum, BINS.size(), fitter.model(), 0);
                double[] exact = Windows.powers(spectrum, BINS.size(), lattice(signal, to, order), 0);
                double worst = IntStream.range(0, fast.length)
                        .mapToDouble(i -> Math.abs(fast[i] / exact[i] - 1))
                        .max()
                        .orElseThrow();
                assertThat(worst).isLessThan(1e-6);
            }
        }
    }

    @Property(tries = 20, seed = "2")
    void vectorAndScalarKernelsGiveTheSameBits(@ForAll long seed, @ForAll @IntRange(min = 1, max = 20) int order) {
        assertThat(Instructions.best()).isEqualTo(Instructions.VECTOR);
        double[] signal = awkwardSignal(new Random(seed));
        assertThat(lastPowers(signal, order, Instructions.VECTOR))
                .isEqualTo(lastPowers(signal, order, Instructions.SCALAR));
    }

    @Property(tries = 40, seed = "3")
    void preparingAStepChangesNoBitWhetherOrNotItsLengthWasForeseen(@ForAll long seed) {
        Random random = new Random(seed);
        double[] signal = awkwardSignal(random);
        BurgFitter fitter = new BurgFitter(SAMPLES, 16, Detrend.MEAN, Instructions.SCALAR);
        SlidingWindow plain = fitter.newWindow(13);
        SlidingWindow prepared = fitter.newWindow(13);
        for (int from = 0, to = 40;
                to <= signal.length;
                from = to, to += random.nextInt(random.nextInt(9) == 0 ? 700 : 80)) {
            fitter.prepare(prepared, to - from + random.nextInt(4) / 3);
            Windows.append(plain, signal, from, to, 0);
            Windows.append(prepared, signal, from, to, 0);
            boolean full = fitter.fit(plain, 1);
            double[] expected = fitter.model().coefficients.clone();
            assertThat(fitter.fit(prepared, 1)).isEqualTo(full);
            assertThat(fitter.model().coefficients).isEqualTo(expected);
        }
    }

    @Test
    void aLargeOffsetNeedsOneRefitAndALowPassedSignalOneEachStep() {
        Random random = new Random(3);
        double[] noise = DoubleStream.generate(random::nextGaussian).limit(2000).toArray();
        assertThat(stream(Arrays.stream(noise).map(x -> x + 300_000).toArray(), 16, Instructions.SCALAR)
                        .refits())
                .isOne();
        assertThat(stream(lowPassed(noise, 8, 40), 16, Instructions.SCALAR).refits())
                .isEqualTo(38);
    }

    @Test
    void aHugeArtefactLeavesNoTraceOnceItIsOutOfTheWindow() {
        Random random = new Random(4);
        double[] clean = DoubleStream.generate(random::nextGaussian).limit(2000).toArray();
        double[] spiked = clean.clone();
        spiked[700] = 1e12;
        assertThat(lastPowers(spiked, 16, Instructions.SCALAR)).isEqualTo(lastPowers(clean, 16, Instructions.SCALAR));
    }

    private static double[] lastPowers(double[] signal, int order, Instructions instructions) {
        return Windows.powers(
                new BandSpectrum(BINS, 4, 1000, order, instructions),
                BINS.size(),
                stream(signal, order, instructions).model(),
                0);
    }

    private static BurgFitter stream(double[] signal, int order, Instructions instructions) {
        BurgFitter fitter = new BurgFitter(SAMPLES, order, Detrend.MEAN, instructions);
        SlidingWindow window = fitter.newWindow(13);
        for (int from = 0; from < signal.length; from += 40) {
            Windows.append(window, signal, from, from + 40, 0);
            fitter.fit(window, 1);
        }
        return fitter;
    }

    private static ArModel lattice(double[] signal, int end, int order) {
        LatticeBurg lattice = new LatticeBurg(new ScalarBurgKernels(), SAMPLES, Taper.RECTANGULAR);
        for (int t = 0; t < SAMPLES; t++) {
            lattice.window[t * Tile.LANES] = signal[end - SAMPLES + t];
        }
        ArModel model = new ArModel(order);
        lattice.fit(Detrend.MEAN, model);
        return model;
    }

    /** From white to very predictable, with mains, offset, drift and a jump, rounded as an amplifier's output is. */
    private static double[] awkwardSignal(Random random) {
        double[] noise = DoubleStream.generate(() -> 30 * random.nextGaussian())
                .limit(2000)
                .toArray();
        double[] signal = lowPassed(noise, 1 + random.nextInt(8), 10 * Math.pow(45, random.nextDouble()));
        double[] sizes = DoubleStream.generate(
                        () -> random.nextBoolean() ? 0 : Math.pow(10, 5 * random.nextDouble() - 1))
                .limit(4)
                .toArray();
        for (int t = 0; t < signal.length; t++) {
            signal[t] = (float) (signal[t]
                    + sizes[0] * Math.sin(0.1 * Math.PI * t)
                    + 10 * sizes[1]
                    + sizes[2] * t / 1000
                    + (t > 1100 ? sizes[3] : 0));
        }
        return signal;
    }

    private static double[] lowPassed(double[] signal, int order, double cutoffHz) {
        double[] tile = Tile.ofRows(signal.length);
        for (int t = 0; t < signal.length; t++) {
            tile[t * Tile.LANES] = signal[t];
        }
        new StreamingFilter(Butterworth.lowPass(order, cutoffHz, 1000), Instructions.SCALAR).apply(tile, signal.length);
        return IntStream.range(0, signal.length)
                .mapToDouble(t -> tile[t * Tile.LANES])
                .toArray();
    }
}
