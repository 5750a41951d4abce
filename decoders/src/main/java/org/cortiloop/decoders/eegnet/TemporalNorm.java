package org.cortiloop.decoders.eegnet;

import static org.cortiloop.decoders.eegnet.NetworkShape.DEPTH;
import static org.cortiloop.decoders.eegnet.NetworkShape.FILTERS;
import static org.cortiloop.decoders.eegnet.NetworkShape.MAPS;

import java.util.Arrays;

/**
 * The first batch normalisation, without the filtered channels that it normalises, which a {@link Pass} never forms.
 *
 * <p>With m the mean of the stretches of input that a filter w meets, and R the mean of their outer products, its output
 * has the mean w'm and the mean square w'Rw. R is the input's autocorrelation, less what the windows' ends cut off.
 */
final class TemporalNorm {
    private final NetworkShape shape;
    private final Kernels kernels;
    private final int before;
    private final int after;

    /** Products are formed 16 at a time, so each table's rows are padded to this length. */
    private final int width;

    private final float[] windowLags;
    private final double[] lags;
    private final float[] heads;
    private final float[] tails;
    private final float[] totals;
    private final float[] moments;
    private final double[] means;
    private final float[] momentsTimesTaps;
    private final double[] mean = new double[FILTERS];
    private final double[] variance = new double[FILTERS];
    private int count;

    TemporalNorm(NetworkShape shape, Kernels kernels) {
        this.shape = shape;
        this.kernels = kernels;
        int kernel = shape.kernel();
        before = NetworkShape.padding(kernel);
        after = kernel - 1 - before;
        width = (after + MAPS - 1) / MAPS * MAPS;
        windowLags = Pass.rows((kernel + MAPS - 1) / MAPS);
        lags = new double[kernel];
        heads = new float[width * after];
        tails = new float[width * after];
        totals = new float[shape.samples()];
        moments = new float[kernel * kernel];
        means = new double[kernel];
        momentsTimesTaps = Pass.rows(kernel);
    }

    /** Finds the statistics of each filter's output over a batch. */
    void measure(Batch batch, float[] taps) {
        int kernel = shape.kernel();
        count = batch.size() * shape.channels() * shape.samples();
        findMeans(batch);
        findMoments(batch);
        Arrays.fill(momentsTimesTaps, 0);
        kernels.mix(moments, 0, kernel, 1, taps, 0, MAPS, kernel, momentsTimesTaps, 0, kernel);
        for (int filter = 0; filter < FILTERS; filter++) {
            double sum = 0;
            double square = 0;
            for (int tap = 0; tap < kernel; tap++) {
                int at = tap * MAPS + filter * DEPTH;
                sum += taps[at] * means[tap];
                square += (double) taps[at] * momentsTimesTaps[at];
            }
            mean[filter] = sum;
            variance[filter] = Math.max(0, square - sum * sum);
        }
    }

    /** What the normalisation multiplies a filter's output by. */
    double gain(Weights.Norm norm, int filter) {
        return norm.scale()[filter] / Math.sqrt(variance[filter] + Weights.Norm.EPSILON);
    }

    /** What it then adds. */
    double offset(Weights.Norm norm, int filter) {
        return norm.shift()[filter] - gain(norm, filter) * mean[filter];
    }

    void track(Weights.Norm norm) {
        for (int filter = 0; filter < FILTERS; filter++) {
            norm.track(filter, mean[filter], variance[filter], count);
        }
    }

    /** Passes on the gradient of a filter's gain. The offset has none, since the next normalisation removes it. */
    void backward(Weights weights, int filter, double ofGain, Weights gradient) {
        double spread = variance[filter] + Weights.Norm.EPSILON;
        gradient.temporalNorm().scale()[filter] = (float) (ofGain / Math.sqrt(spread));
        double ofVariance = -0.5 * ofGain * gain(weights.temporalNorm(), filter) / spread;
        for (int tap = 0; tap < shape.kernel(); tap++) {
            double slope = 2 * (momentsTimesTaps[tap * MAPS + filter * DEPTH] - mean[filter] * means[tap]);
            gradient.temporal()[tap * FILTERS + filter] += (float) (ofVariance * slope);
        }
    }

    private void findMeans(Batch batch) {
        int samples = shape.samples();
        Arrays.fill(totals, 0);
        for (int row = 0; row < batch.size() * shape.channels(); row++) {
            int at = batch.start(0) + row * batch.perChannel;
            for (int t = 0; t < samples; t++) {
                totals[t] += batch.signal[at + t];
            }
        }
        double sum = 0;
        for (int t = 0; t < samples - before; t++) {
            sum += totals[t];
        }
        for (int tap = 0; tap < means.length; tap++) {
            means[tap] = sum / count;
            sum += tap < before ? totals[samples - before + tap] : -totals[tap - before];
        }
    }

    private void findMoments(Batch batch) {
        int kernel = shape.kernel();
        findLags(batch);
        findProducts(batch, batch.start(0), after, heads);
        findProducts(batch, batch.start(0) + shape.samples() - before, before, tails);
        for (int lag = 0; lag < kernel; lag++) {
            double sum = lags[lag];
            for (int t = 0; t + lag < before; t++) {
                sum -= product(tails, t, t + lag);
            }
            for (int tap = 0; tap + lag < kernel; tap++) {
                float moment = (float) (sum / count);
                moments[tap * kernel + tap + lag] = moment;
                moments[(tap + lag) * kernel + tap] = moment;
                if (tap + lag < before) {
                    sum += product(tails, tap, tap + lag);
                } else if (tap >= before && tap + lag < kernel - 1) {
                    sum -= product(heads, tap - before, tap - before + lag);
                }
            }
        }
    }

    /** Lane l of row i gathers lag 16 i + l. */
    private void findLags(Batch batch) {
        Arrays.fill(lags, 0);
        for (int window = 0; window < batch.size(); window++) {
            Arrays.fill(windowLags, 0);
            for (int channel = 0; channel < shape.channels(); channel++) {
                int at = batch.start(window) + channel * batch.perChannel;
                kernels.mix(
                        batch.signal,
                        at,
                        -MAPS,
                        1,
                        batch.signal,
                        at,
                        1,
                        shape.samples(),
                        windowLags,
                        0,
                        windowLags.length / MAPS);
            }
            for (int lag = 0; lag < lags.length; lag++) {
                lags[lag] += windowLags[lag];
            }
        }
    }

    /** Over all channels and windows, sums the product of each two of some successive samples. */
    private void findProducts(Batch batch, int at, int samples, float[] table) {
        Arrays.fill(table, 0);
        for (int block = 0; block * MAPS < samples; block++) {
            int rows = Math.min(samples, (block + 1) * MAPS);
            kernels.mix(
                    batch.signal,
                    at,
                    1,
                    batch.perChannel,
                    batch.signal,
                    at + block * MAPS,
                    batch.perChannel,
                    batch.size() * shape.channels(),
                    table,
                    block * after,
                    rows);
        }
    }

    private float product(float[] table, int earlier, int later) {
        return table[(later / MAPS * after + earlier) * MAPS + later % MAPS];
    }
}
