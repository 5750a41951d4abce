package org.cortiloop.dsp.burg;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.DoubleVector.zero;
import static org.cortiloop.dsp.lanes.Species.DOUBLES;
import static org.cortiloop.dsp.lanes.Tile.LANES;

import jdk.incubator.vector.DoubleVector;

/** The kernels on the Vector API. No vector crosses a method of ours, where it might be boxed. */
final class VectorBurgKernels implements BurgKernels {
    private static final int WIDTH = DOUBLES.length();

    @Override
    public void subtract(double[] source, int sourceRow, int rows, double[] offset, double[] target, int targetRow) {
        for (int lane = 0; lane < LANES; lane += WIDTH) {
            DoubleVector by = fromArray(DOUBLES, offset, lane);
            for (int t = 0; t < rows; t++) {
                fromArray(DOUBLES, source, (sourceRow + t) * LANES + lane)
                        .sub(by)
                        .intoArray(target, (targetRow + t) * LANES + lane);
            }
        }
    }

    @Override
    public void sumAndSquares(double[] x, int firstRow, int rows, double[] target, int targetRow) {
        for (int lane = 0; lane < LANES; lane += WIDTH) {
            DoubleVector sum = zero(DOUBLES);
            DoubleVector squares = zero(DOUBLES);
            for (int t = firstRow; t < firstRow + rows; t++) {
                DoubleVector value = fromArray(DOUBLES, x, t * LANES + lane);
                sum = sum.add(value);
                squares = squares.add(value.mul(value));
            }
            sum.intoArray(target, targetRow * LANES + lane);
            squares.intoArray(target, (targetRow + 1) * LANES + lane);
        }
    }

    @Override
    public void lagProducts(double[] x, int firstRow, int rows, int firstLag, double[] target, int targetRow) {
        for (int lane = 0; lane < LANES; lane += WIDTH) {
            DoubleVector sum0 = zero(DOUBLES);
            DoubleVector sum1 = zero(DOUBLES);
            DoubleVector sum2 = zero(DOUBLES);
            DoubleVector sum3 = zero(DOUBLES);
            for (int t = firstRow; t < firstRow + rows; t++) {
                DoubleVector value = fromArray(DOUBLES, x, t * LANES + lane);
                int lagged = (t - firstLag) * LANES + lane;
                sum0 = sum0.add(value.mul(fromArray(DOUBLES, x, lagged)));
                sum1 = sum1.add(value.mul(fromArray(DOUBLES, x, lagged - LANES)));
                sum2 = sum2.add(value.mul(fromArray(DOUBLES, x, lagged - 2 * LANES)));
                sum3 = sum3.add(value.mul(fromArray(DOUBLES, x, lagged - 3 * LANES)));
            }
            sum0.intoArray(target, targetRow * LANES + lane);
            sum1.intoArray(target, (targetRow + 1) * LANES + lane);
            sum2.intoArray(target, (targetRow + 2) * LANES + lane);
            sum3.intoArray(target, (targetRow + 3) * LANES + lane);
        }
    }

    @Override
    public void addBlocks(double[] source, int[] blockRows, int blocks, int rows, double[] target) {
        for (int i = 0; i < rows * LANES; i += WIDTH) {
            DoubleVector sum = fromArray(DOUBLES, target, i);
            for (int block = 0; block < blocks; block++) {
                sum = sum.add(fromArray(DOUBLES, source, blockRows[block] * LANES + i));
            }
            sum.intoArray(target, i);
        }
    }

    @Override
    public void trimEdges(LagBurg fit, double[] coefficients, int order) {
        for (int lane = 0; lane < LANES; lane += WIDTH) {
            DoubleVector innerHead = fromArray(DOUBLES, fit.head, order * LANES + lane);
            DoubleVector innerTail = fromArray(DOUBLES, fit.tail, order * LANES + lane);
            DoubleVector forward = zero(DOUBLES);
            DoubleVector backward = zero(DOUBLES);
            DoubleVector last = fromArray(DOUBLES, fit.doubledLags, (order + 1) * LANES + lane);
            for (int j = 0; j <= order; j++) {
                int mirrored = (order - j) * LANES + lane;
                DoubleVector head = fromArray(DOUBLES, fit.head, mirrored);
                DoubleVector tail = fromArray(DOUBLES, fit.tail, mirrored);
                DoubleVector coefficient = fromArray(DOUBLES, coefficients, j * LANES + lane);
                forward = forward.add(head.mul(coefficient));
                backward = backward.add(tail.mul(coefficient));
                DoubleVector lag = fromArray(DOUBLES, fit.doubledLags, j * LANES + lane)
                        .sub(head.mul(innerHead).add(tail.mul(innerTail)));
                lag.intoArray(fit.doubledLags, j * LANES + lane);
                last = last.add(lag.mul(fromArray(DOUBLES, coefficients, mirrored + LANES)));
            }
            forward.intoArray(fit.edgeErrors, lane);
            backward.intoArray(fit.edgeErrors, LANES + lane);
            last.intoArray(fit.nextGradient, (order + 1) * LANES + lane);
        }
    }

    @Override
    public void nextReflection(LagBurg fit, double[] coefficients, int order) {
        for (int lane = 0; lane < LANES; lane += WIDTH) {
            DoubleVector reflection = fromArray(DOUBLES, fit.reflection, lane);
            DoubleVector forward = fromArray(DOUBLES, fit.edgeErrors, lane);
            DoubleVector backward = fromArray(DOUBLES, fit.edgeErrors, LANES + lane);
            DoubleVector cross = fromArray(DOUBLES, fit.nextGradient, (order + 1) * LANES + lane);
            DoubleVector energy = zero(DOUBLES);
            for (int j = 0; j <= order; j++) {
                int mirrored = (order - j) * LANES + lane;
                DoubleVector edges = fromArray(DOUBLES, fit.head, mirrored)
                        .mul(forward)
                        .add(fromArray(DOUBLES, fit.tail, mirrored).mul(backward));
                DoubleVector gradient = fromArray(DOUBLES, fit.gradient, j * LANES + lane)
                        .add(fromArray(DOUBLES, fit.gradient, mirrored).mul(reflection))
                        .sub(edges);
                gradient.intoArray(fit.nextGradient, j * LANES + lane);
                energy = energy.add(gradient.mul(fromArray(DOUBLES, coefficients, j * LANES + lane)));
                cross = cross.add(gradient.mul(fromArray(DOUBLES, coefficients, mirrored + LANES)));
            }
            cross.div(energy).neg().intoArray(fit.reflection, lane);
        }
    }

    @Override
    public void raiseOrder(ArModel model, double[] reflection, int order) {
        for (int lane = 0; lane < LANES; lane += WIDTH) {
            DoubleVector k = fromArray(DOUBLES, reflection, lane);
            for (int j = 0; j <= order / 2; j++) {
                DoubleVector low = fromArray(DOUBLES, model.coefficients, j * LANES + lane);
                DoubleVector high = fromArray(DOUBLES, model.coefficients, (order - j) * LANES + lane);
                low.add(high.mul(k)).intoArray(model.coefficients, j * LANES + lane);
                high.add(low.mul(k)).intoArray(model.coefficients, (order - j) * LANES + lane);
            }
            DoubleVector kept = broadcast(DOUBLES, 1.0).sub(k.mul(k)).max(zero(DOUBLES));
            fromArray(DOUBLES, model.residualPower, lane).mul(kept).intoArray(model.residualPower, lane);
        }
    }

    @Override
    public void latticeStage(
            double[] forward, double[] backward, int rows, int order, double[] reflection, double[] sums) {
        for (int lane = 0; lane < LANES; lane += WIDTH) {
            DoubleVector k = fromArray(DOUBLES, reflection, lane);
            DoubleVector previous = fromArray(DOUBLES, backward, lane)
                    .add(fromArray(DOUBLES, forward, order * LANES + lane).mul(k));
            previous.intoArray(backward, lane);
            DoubleVector cross = zero(DOUBLES);
            DoubleVector squares = zero(DOUBLES);
            for (int t = order + 1; t < rows; t++) {
                DoubleVector oldForward = fromArray(DOUBLES, forward, t * LANES + lane);
                DoubleVector oldBackward = fromArray(DOUBLES, backward, (t - order) * LANES + lane);
                DoubleVector newForward = oldForward.add(oldBackward.mul(k));
                cross = cross.add(newForward.mul(previous));
                squares = squares.add(newForward.mul(newForward).add(previous.mul(previous)));
                previous = oldBackward.add(oldForward.mul(k));
                newForward.intoArray(forward, t * LANES + lane);
                previous.intoArray(backward, (t - order) * LANES + lane);
            }
            cross.intoArray(sums, lane);
            squares.intoArray(sums, LANES + lane);
        }
    }

    @Override
    public void inverseGainSum(
            double[] folded, int half, double[] table, int firstEntry, int entries, double[] target, int targetRow) {
        for (int lane = 0; lane < LANES; lane += WIDTH) {
            DoubleVector sum = zero(DOUBLES);
            for (int entry = firstEntry; entry < firstEntry + entries; entry++) {
                int at = entry * BandSpectrum.entryLength(half);
                DoubleVector real0 = fromArray(DOUBLES, folded, lane);
                DoubleVector real1 = real0;
                DoubleVector real2 = real0;
                DoubleVector imaginary0 = zero(DOUBLES);
                DoubleVector imaginary1 = imaginary0;
                DoubleVector imaginary2 = imaginary0;
                for (int k = 1; k <= half; k++) {
                    DoubleVector even = fromArray(DOUBLES, folded, (2 * k - 1) * LANES + lane);
                    DoubleVector odd = fromArray(DOUBLES, folded, 2 * k * LANES + lane);
                    int cosines = at + (2 * k - 1) * POINTS_AT_ONCE;
                    real0 = real0.add(even.mul(broadcast(DOUBLES, table[cosines])));
                    real1 = real1.add(even.mul(broadcast(DOUBLES, table[cosines + 1])));
                    real2 = real2.add(even.mul(broadcast(DOUBLES, table[cosines + 2])));
                    imaginary0 = imaginary0.add(odd.mul(broadcast(DOUBLES, table[cosines + 3])));
                    imaginary1 = imaginary1.add(odd.mul(broadcast(DOUBLES, table[cosines + 4])));
                    imaginary2 = imaginary2.add(odd.mul(broadcast(DOUBLES, table[cosines + 5])));
                }
                DoubleVector first = real0.mul(real0).add(imaginary0.mul(imaginary0));
                DoubleVector second = real1.mul(real1).add(imaginary1.mul(imaginary1));
                DoubleVector third = real2.mul(real2).add(imaginary2.mul(imaginary2));
                DoubleVector firstTwo = first.mul(second);
                DoubleVector numerator = second.mul(broadcast(DOUBLES, table[at]))
                        .add(first.mul(broadcast(DOUBLES, table[at + 1])))
                        .mul(third)
                        .add(firstTwo.mul(broadcast(DOUBLES, table[at + 2])));
                sum = sum.add(numerator.div(firstTwo.mul(third)));
            }
            sum.intoArray(target, targetRow * LANES + lane);
        }
    }
}
