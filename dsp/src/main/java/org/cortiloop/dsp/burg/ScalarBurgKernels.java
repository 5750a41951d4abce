package org.cortiloop.dsp.burg;

import static org.cortiloop.dsp.lanes.Tile.LANES;

/** The kernels in plain Java. */
final class ScalarBurgKernels implements BurgKernels {
    @Override
    public void subtract(double[] source, int sourceRow, int rows, double[] offset, double[] target, int targetRow) {
        for (int i = 0; i < rows * LANES; i++) {
            target[targetRow * LANES + i] = source[sourceRow * LANES + i] - offset[i % LANES];
        }
    }

    @Override
    public void sumAndSquares(double[] x, int firstRow, int rows, double[] target, int targetRow) {
        for (int lane = 0; lane < LANES; lane++) {
            double sum = 0;
            double squares = 0;
            for (int t = firstRow; t < firstRow + rows; t++) {
                double value = x[t * LANES + lane];
                sum += value;
                squares += value * value;
            }
            target[targetRow * LANES + lane] = sum;
            target[(targetRow + 1) * LANES + lane] = squares;
        }
    }

    @Override
    public void lagProducts(double[] x, int firstRow, int rows, int firstLag, double[] target, int targetRow) {
        for (int lane = 0; lane < LANES; lane++) {
            for (int extra = 0; extra < LAGS_AT_ONCE; extra++) {
                double sum = 0;
                for (int t = firstRow; t < firstRow + rows; t++) {
                    sum += x[t * LANES + lane] * x[(t - firstLag - extra) * LANES + lane];
                }
                target[(targetRow + extra) * LANES + lane] = sum;
            }
        }
    }

    @Override
    public void addBlocks(double[] source, int[] blockRows, int blocks, int rows, double[] target) {
        for (int block = 0; block < blocks; block++) {
            for (int i = 0; i < rows * LANES; i++) {
                target[i] += source[blockRows[block] * LANES + i];
            }
        }
    }

    @Override
    public void trimEdges(LagBurg fit, double[] coefficients, int order) {
        for (int lane = 0; lane < LANES; lane++) {
            double innerHead = fit.head[order * LANES + lane];
            double innerTail = fit.tail[order * LANES + lane];
            double forward = 0;
            double backward = 0;
            double last = fit.doubledLags[(order + 1) * LANES + lane];
            for (int j = 0; j <= order; j++) {
                double head = fit.head[(order - j) * LANES + lane];
                double tail = fit.tail[(order - j) * LANES + lane];
                double coefficient = coefficients[j * LANES + lane];
                forward += head * coefficient;
                backward += tail * coefficient;
                double lag = fit.doubledLags[j * LANES + lane] - (head * innerHead + tail * innerTail);
                fit.doubledLags[j * LANES + lane] = lag;
                last += lag * coefficients[(order + 1 - j) * LANES + lane];
            }
            fit.edgeErrors[lane] = forward;
            fit.edgeErrors[LANES + lane] = backward;
            fit.nextGradient[(order + 1) * LANES + lane] = last;
        }
    }

    @Override
    public void nextReflection(LagBurg fit, double[] coefficients, int order) {
        for (int lane = 0; lane < LANES; lane++) {
            double reflection = fit.reflection[lane];
            double forward = fit.edgeErrors[lane];
            double backward = fit.edgeErrors[LANES + lane];
            double cross = fit.nextGradient[(order + 1) * LANES + lane];
            double energy = 0;
            for (int j = 0; j <= order; j++) {
                int mirrored = (order - j) * LANES + lane;
                double gradient = (fit.gradient[j * LANES + lane] + fit.gradient[mirrored] * reflection)
                        - (fit.head[mirrored] * forward + fit.tail[mirrored] * backward);
                fit.nextGradient[j * LANES + lane] = gradient;
                energy += gradient * coefficients[j * LANES + lane];
                cross += gradient * coefficients[mirrored + LANES];
            }
            fit.reflection[lane] = -(cross / energy);
        }
    }

    @Override
    public void raiseOrder(ArModel model, double[] reflection, int order) {
        for (int lane = 0; lane < LANES; lane++) {
            double k = reflection[lane];
            for (int j = 0; j <= order / 2; j++) {
                double low = model.coefficients[j * LANES + lane];
                double high = model.coefficients[(order - j) * LANES + lane];
                model.coefficients[j * LANES + lane] = low + high * k;
                model.coefficients[(order - j) * LANES + lane] = high + low * k;
            }
            // A reflection beyond 1 means that rounding has won; zero power makes the guard refit.
            model.residualPower[lane] *= Math.max(1 - k * k, 0);
        }
    }

    @Override
    public void latticeStage(
            double[] forward, double[] backward, int rows, int order, double[] reflection, double[] sums) {
        for (int lane = 0; lane < LANES; lane++) {
            double k = reflection[lane];
            double previous = backward[lane] + forward[order * LANES + lane] * k;
            backward[lane] = previous;
            double cross = 0;
            double squares = 0;
            for (int t = order + 1; t < rows; t++) {
                double oldForward = forward[t * LANES + lane];
                double oldBackward = backward[(t - order) * LANES + lane];
                double newForward = oldForward + oldBackward * k;
                cross += newForward * previous;
                squares += newForward * newForward + previous * previous;
                previous = oldBackward + oldForward * k;
                forward[t * LANES + lane] = newForward;
                backward[(t - order) * LANES + lane] = previous;
            }
            sums[lane] = cross;
            sums[LANES + lane] = squares;
        }
    }

    @Override
    public void inverseGainSum(
            double[] folded, int half, double[] table, int firstEntry, int entries, double[] target, int targetRow) {
        for (int lane = 0; lane < LANES; lane++) {
            double sum = 0;
            for (int entry = firstEntry; entry < firstEntry + entries; entry++) {
                int at = entry * BandSpectrum.entryLength(half);
                double first = squaredGain(folded, lane, half, table, at);
                double second = squaredGain(folded, lane, half, table, at + 1);
                double third = squaredGain(folded, lane, half, table, at + 2);
                double firstTwo = first * second;
                sum += ((second * table[at] + first * table[at + 1]) * third + firstTwo * table[at + 2])
                        / (firstTwo * third);
            }
            target[targetRow * LANES + lane] = sum;
        }
    }

    private static double squaredGain(double[] folded, int lane, int half, double[] table, int weightAt) {
        double real = folded[lane];
        double imaginary = 0;
        for (int k = 1; k <= half; k++) {
            real += folded[(2 * k - 1) * LANES + lane] * table[weightAt + (2 * k - 1) * POINTS_AT_ONCE];
            imaginary += folded[2 * k * LANES + lane] * table[weightAt + 2 * k * POINTS_AT_ONCE];
        }
        return real * real + imaginary * imaginary;
    }
}
