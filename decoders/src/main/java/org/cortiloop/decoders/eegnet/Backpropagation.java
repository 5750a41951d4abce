package org.cortiloop.decoders.eegnet;

import static org.cortiloop.decoders.eegnet.NetworkShape.DEPTH;
import static org.cortiloop.decoders.eegnet.NetworkShape.FILTERS;
import static org.cortiloop.decoders.eegnet.NetworkShape.FIRST_POOL;
import static org.cortiloop.decoders.eegnet.NetworkShape.MAPS;
import static org.cortiloop.decoders.eegnet.NetworkShape.SECOND_KERNEL;
import static org.cortiloop.decoders.eegnet.NetworkShape.SECOND_POOL;

import java.util.Arrays;
import java.util.List;
import org.cortiloop.decoders.classify.Classifier;
import org.cortiloop.dsp.lanes.Instructions;

/** A batch's mean cross-entropy and its gradient. A name that starts with "of" is the gradient of what follows. */
final class Backpropagation {
    final Batch batch;
    final Pass[] passes;
    final Weights gradient;

    private final Weights weights;
    private final NetworkShape shape;
    private final Kernels kernels;
    private final List<float[]> gradientParts;
    private final TemporalNorm temporalNorm;
    private final MapNorm spatialNorm;
    private final MapNorm separableNorm;
    private final float[] taps;
    private final float[] reversedTaps;
    private final float[] reversedDepthwise = Pass.rows(SECOND_KERNEL);
    private final float[] transposedPointwise = Pass.rows(MAPS);

    /** For each window, at the output of the normalisation. Rows that pooling drops stay zero. */
    private final float[][] ofFirstNormalised;

    private final float[][] ofSecondNormalised;
    private final float[] ofFeatures;
    private final float[] ofCombined;
    private final float[] ofSmoothed;
    private final float[] ofPooled;
    private final float[] ofFiltered;
    private final float[] ofMixed;
    private final float[] ofTaps;

    Backpropagation(Weights weights, int batchSize, Instructions instructions) {
        this.weights = weights;
        shape = weights.shape();
        kernels = Kernels.of(instructions);
        batch = new Batch(shape, batchSize);
        passes = new Pass[batchSize];
        Arrays.setAll(passes, i -> new Pass(shape, kernels));
        gradient = Weights.zero(shape);
        gradientParts = gradient.trainable();
        temporalNorm = new TemporalNorm(shape, kernels);
        spatialNorm = new MapNorm(kernels, shape.samples());
        separableNorm = new MapNorm(kernels, shape.pooledRows());
        taps = Pass.rows(shape.kernel());
        reversedTaps = Pass.rows(shape.kernel());
        ofFirstNormalised = new float[batchSize][shape.samples() * MAPS];
        ofSecondNormalised = new float[batchSize][shape.pooledRows() * MAPS];
        ofFeatures = Pass.rows(shape.featureRows());
        ofCombined = Pass.rows(shape.pooledRows());
        ofSmoothed = Pass.rows(shape.pooledRows() + SECOND_KERNEL - 1);
        ofPooled = Pass.rows(shape.pooledRows());
        ofFiltered = Pass.rows(shape.samples() + shape.kernel() - 1);
        ofMixed = Pass.rows(shape.samples());
        ofTaps = Pass.rows(shape.kernel());
    }

    /** Fills {@link #gradient}, moves the normalisations' lasting statistics, and returns the loss. */
    double run() {
        arrangeWeights();
        forward();
        double loss = 0;
        for (int window = 0; window < passes.length; window++) {
            loss += decideAndReturn(window);
        }
        separableNorm.backward(weights.separableNorm(), gradient.separableNorm());
        for (int window = 0; window < passes.length; window++) {
            backThroughSeparable(window);
        }
        spatialNorm.backward(weights.spatialNorm(), gradient.spatialNorm());
        for (int window = 0; window < passes.length; window++) {
            backThroughFilters(window);
        }
        for (int i = 0; i < ofTaps.length; i++) {
            gradient.temporal()[i / DEPTH] += ofTaps[i];
        }
        for (int filter = 0; filter < FILTERS; filter++) {
            double ofGain = spatialNorm.ofGain[filter * DEPTH] + spatialNorm.ofGain[filter * DEPTH + 1];
            temporalNorm.backward(weights, filter, ofGain, gradient);
        }
        return loss / passes.length;
    }

    private void arrangeWeights() {
        gradientParts.forEach(part -> Arrays.fill(part, 0));
        Arrays.fill(ofTaps, 0);
        Pass.spread(weights.temporal(), taps);
        reverse(taps, reversedTaps);
        reverse(weights.depthwise(), reversedDepthwise);
        for (int i = 0; i < transposedPointwise.length; i++) {
            transposedPointwise[i] = weights.pointwise()[i % MAPS * MAPS + i / MAPS];
        }
    }

    private static void reverse(float[] rows, float[] reversed) {
        for (int at = 0; at < rows.length; at += MAPS) {
            System.arraycopy(rows, at, reversed, rows.length - MAPS - at, MAPS);
        }
    }

    private void forward() {
        temporalNorm.measure(batch, taps);
        temporalNorm.track(weights.temporalNorm());
        Arrays.setAll(spatialNorm.gain, map -> temporalNorm.gain(weights.temporalNorm(), map / DEPTH));
        for (int window = 0; window < passes.length; window++) {
            Pass pass = passes[window];
            pass.filter(batch.signal, batch.start(window), batch.perChannel, weights.spatial(), taps);
            spatialNorm.gather(pass.filtered, pass.filtered);
        }
        spatialNorm.forward(weights.spatialNorm(), passes.length);
        for (Pass pass : passes) {
            pass.separate(spatialNorm.line, weights);
            separableNorm.gather(pass.combined, pass.combined);
        }
        separableNorm.forward(weights.separableNorm(), passes.length);
        for (int map = 0; map < MAPS; map++) {
            double offset = temporalNorm.offset(weights.temporalNorm(), map / DEPTH);
            spatialNorm.track(weights.spatialNorm(), map, offset * Network.sumOverChannels(weights.spatial(), map));
            separableNorm.track(weights.separableNorm(), map, 0);
        }
    }

    /** Returns the window's loss, having taken its gradient back to the last normalisation. */
    private double decideAndReturn(int window) {
        Pass pass = passes[window];
        int label = batch.labels[window];
        double logOdds = pass.decide(separableNorm.line, weights);
        float ofLogOdds = (float) ((Classifier.probability(logOdds) - (1 - label)) / passes.length);
        int features = ofFeatures.length;
        gradient.bias()[0] += ofLogOdds;
        gradient.bias()[1] -= ofLogOdds;
        for (int i = 0; i < features; i++) {
            gradient.dense()[i] += ofLogOdds * pass.features[i];
            gradient.dense()[features + i] -= ofLogOdds * pass.features[i];
            ofFeatures[i] = ofLogOdds * (weights.dense()[i] - weights.dense()[features + i]);
        }
        kernels.unpool(
                ofFeatures,
                SECOND_POOL,
                pass.secondMask,
                pass.secondActive,
                ofSecondNormalised[window],
                shape.featureRows());
        separableNorm.gather(ofSecondNormalised[window], pass.combined);
        return Network.loss(logOdds, label);
    }

    private void backThroughSeparable(int window) {
        Pass pass = passes[window];
        int rows = shape.pooledRows();
        int first = SECOND_KERNEL - 1 - NetworkShape.padding(SECOND_KERNEL);
        Arrays.fill(ofSmoothed, 0);
        Arrays.fill(ofPooled, 0);
        kernels.combine(ofSecondNormalised[window], pass.combined, separableNorm.plane, ofCombined, 0, rows);
        kernels.mix(pass.smoothed, 0, 1, MAPS, ofCombined, 0, MAPS, rows, gradient.pointwise(), 0, MAPS);
        kernels.mix(ofCombined, 0, MAPS, 1, transposedPointwise, 0, MAPS, MAPS, ofSmoothed, first, rows);
        kernels.correlate(ofSmoothed, first, rows, pass.pooled, gradient.depthwise(), 0, SECOND_KERNEL);
        kernels.correlate(reversedDepthwise, 0, SECOND_KERNEL, ofSmoothed, ofPooled, 0, rows);
        kernels.unpool(ofPooled, FIRST_POOL, pass.firstMask, pass.firstActive, ofFirstNormalised[window], rows);
        spatialNorm.gather(ofFirstNormalised[window], pass.filtered);
    }

    private void backThroughFilters(int window) {
        Pass pass = passes[window];
        int samples = shape.samples();
        int first = shape.kernel() - 1 - NetworkShape.padding(shape.kernel());
        Arrays.fill(ofMixed, 0);
        kernels.combine(ofFirstNormalised[window], pass.filtered, spatialNorm.plane, ofFiltered, first, samples);
        kernels.correlate(ofFiltered, first, samples, pass.mixed, ofTaps, 0, shape.kernel());
        kernels.correlate(reversedTaps, 0, shape.kernel(), ofFiltered, ofMixed, 0, samples);
        kernels.mix(
                batch.signal,
                batch.start(window),
                batch.perChannel,
                1,
                ofMixed,
                0,
                MAPS,
                samples,
                gradient.spatial(),
                0,
                shape.channels());
    }
}
