package org.cortiloop.drivers.probe;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cortiloop.drivers.probe.ProbeReport.ChannelQuality;
import org.cortiloop.dsp.quality.Defect;
import org.cortiloop.dsp.quality.QualityWatch;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.jspecify.annotations.Nullable;

/** Measures the offset, size and hum of each channel, second by second, and finds the loop's defects. */
final class SignalMeter {
    private static final double[] MAINS_HZ = {50, 60};
    private static final QualityWatch.Limits LIMITS = new QualityWatch.Limits(100, 0, Float.POSITIVE_INFINITY);

    private final ChannelLayout layout;
    private final QualityWatch watch;
    private final @Nullable Defect[] defects;
    private final Meter[] meters;
    private final int windowFrames;
    /** The cosine and sine of each mains frequency at the present frame. */
    private final double[] waves = new double[2 * MAINS_HZ.length];

    private final double[] waveSums = new double[waves.length];
    private int inWindow;

    SignalMeter(ChannelLayout layout) {
        this.layout = layout;
        watch = new QualityWatch(layout, LIMITS, new BitSet(), new BitSet(), new BitSet());
        defects = new Defect[layout.count()];
        meters = Stream.generate(Meter::new).limit(layout.count()).toArray(Meter[]::new);
        windowFrames = (int) Math.max(2, Math.round(layout.rateHz()));
    }

    void add(float[] frames, int frameCount) {
        watch.scan(frames, 0, frameCount);
        for (int t = 0; t < frameCount; t++) {
            for (int m = 0; m < MAINS_HZ.length && 2 * MAINS_HZ[m] < layout.rateHz(); m++) {
                double angle = 2 * Math.PI * MAINS_HZ[m] * inWindow / layout.rateHz();
                waves[2 * m] = Math.cos(angle);
                waves[2 * m + 1] = Math.sin(angle);
                waveSums[2 * m] += waves[2 * m];
                waveSums[2 * m + 1] += waves[2 * m + 1];
            }
            for (int c = 0; c < meters.length; c++) {
                meters[c].add(frames[t * meters.length + c]);
            }
            if (++inWindow == windowFrames) {
                endWindow();
            }
        }
    }

    /** Ends the second that is under way, as before a gap. */
    void endWindow() {
        for (int c = 0; c < meters.length && inWindow > 0; c++) {
            meters[c].endWindow();
        }
        Arrays.fill(waveSums, 0);
        inWindow = 0;
    }

    List<ChannelQuality> report() {
        endWindow();
        watch.report((channel, defect, essential) -> defects[channel] = defect);
        return IntStream.range(0, meters.length)
                .mapToObj(c -> meters[c].report(layout.channels().get(c).name(), defects[c]))
                .toList();
    }

    private final class Meter {
        private final double[] products = new double[waves.length];
        private final double[] mainsEnergy = new double[MAINS_HZ.length];
        private double sum;
        private double squares;
        private double total;
        private double energy;
        private long count;

        void add(double value) {
            sum += value;
            squares += value * value;
            for (int w = 0; w < products.length; w++) {
                products[w] += value * waves[w];
            }
        }

        void endWindow() {
            double mean = sum / inWindow;
            if (Double.isFinite(mean)) {
                total += sum;
                count += inWindow;
                energy += Math.max(0, squares - sum * mean);
                for (int w = 0; w < products.length; w++) {
                    double product = products[w] - mean * waveSums[w];
                    mainsEnergy[w / 2] += 2 * product * product / inWindow;
                }
            }
            Arrays.fill(products, 0);
            sum = 0;
            squares = 0;
        }

        ChannelQuality report(String name, @Nullable Defect defect) {
            double frames = (double) Math.max(1, count);
            double hum = Math.max(mainsEnergy[0], mainsEnergy[1]);
            String sound = hum > energy / 2 ? "mains" : ChannelQuality.OK;
            return new ChannelQuality(
                    name,
                    defect == null ? sound : defect.words(),
                    total / frames,
                    Math.sqrt(energy / frames),
                    Math.sqrt(hum / frames));
        }
    }
}
