package org.cortiloop.decoders.eegnet;

import static org.cortiloop.decoders.eegnet.Shape.MAPS;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** The same operations as the scalar kernels, on the Vector API. Methods are small, since large ones box vectors. */
final class VectorKernels implements Kernels {
    private static final VectorSpecies<Float> FLOATS =
            FloatVector.SPECIES_PREFERRED.length() > MAPS ? FloatVector.SPECIES_512 : FloatVector.SPECIES_PREFERRED;
    private static final int WIDTH = FLOATS.length();

    /** Sums of this many rows are formed together, which share their loads and hide the additions' latency. */
    private static final int BLOCK = 4;

    @Override
    public void mix(
            float[] a,
            int aAt,
            int aPerRow,
            int aPerTerm,
            float[] b,
            int bAt,
            int bPerTerm,
            int terms,
            float[] out,
            int outRow,
            int rows) {
        for (int lane = 0; lane < MAPS; lane += WIDTH) {
            int i = 0;
            for (; i + BLOCK <= rows; i += BLOCK) {
                mixBlock(
                        a,
                        aAt + i * aPerRow,
                        aPerRow,
                        aPerTerm,
                        b,
                        bAt + lane,
                        bPerTerm,
                        terms,
                        out,
                        (outRow + i) * MAPS + lane);
            }
            for (; i < rows; i++) {
                mixRow(a, aAt + i * aPerRow, aPerTerm, b, bAt + lane, bPerTerm, terms, out, (outRow + i) * MAPS + lane);
            }
        }
    }

    private static void mixBlock(
            float[] a,
            int aAt,
            int aPerRow,
            int aPerTerm,
            float[] b,
            int bAt,
            int bPerTerm,
            int terms,
            float[] out,
            int to) {
        FloatVector sum0 = FloatVector.fromArray(FLOATS, out, to);
        FloatVector sum1 = FloatVector.fromArray(FLOATS, out, to + MAPS);
        FloatVector sum2 = FloatVector.fromArray(FLOATS, out, to + 2 * MAPS);
        FloatVector sum3 = FloatVector.fromArray(FLOATS, out, to + 3 * MAPS);
        for (int j = 0; j < terms; j++) {
            FloatVector row = FloatVector.fromArray(FLOATS, b, bAt + j * bPerTerm);
            int at = aAt + j * aPerTerm;
            sum0 = sum0.add(row.mul(FloatVector.broadcast(FLOATS, a[at])));
            sum1 = sum1.add(row.mul(FloatVector.broadcast(FLOATS, a[at + aPerRow])));
            sum2 = sum2.add(row.mul(FloatVector.broadcast(FLOATS, a[at + 2 * aPerRow])));
            sum3 = sum3.add(row.mul(FloatVector.broadcast(FLOATS, a[at + 3 * aPerRow])));
        }
        sum0.intoArray(out, to);
        sum1.intoArray(out, to + MAPS);
        sum2.intoArray(out, to + 2 * MAPS);
        sum3.intoArray(out, to + 3 * MAPS);
    }

    private static void mixRow(
            float[] a, int aAt, int aPerTerm, float[] b, int bAt, int bPerTerm, int terms, float[] out, int to) {
        FloatVector sum = FloatVector.fromArray(FLOATS, out, to);
        for (int j = 0; j < terms; j++) {
            FloatVector row = FloatVector.fromArray(FLOATS, b, bAt + j * bPerTerm);
            sum = sum.add(row.mul(FloatVector.broadcast(FLOATS, a[aAt + j * aPerTerm])));
        }
        sum.intoArray(out, to);
    }

    @Override
    public void correlate(float[] taps, int tapRow, int terms, float[] x, float[] out, int outRow, int rows) {
        for (int lane = 0; lane < MAPS; lane += WIDTH) {
            int i = 0;
            for (; i + BLOCK <= rows; i += BLOCK) {
                correlateBlock(taps, tapRow * MAPS + lane, terms, x, i * MAPS + lane, out, (outRow + i) * MAPS + lane);
            }
            for (; i < rows; i++) {
                correlateRow(taps, tapRow * MAPS + lane, terms, x, i * MAPS + lane, out, (outRow + i) * MAPS + lane);
            }
        }
    }

    private static void correlateBlock(float[] taps, int tapAt, int terms, float[] x, int at, float[] out, int to) {
        FloatVector sum0 = FloatVector.fromArray(FLOATS, out, to);
        FloatVector sum1 = FloatVector.fromArray(FLOATS, out, to + MAPS);
        FloatVector sum2 = FloatVector.fromArray(FLOATS, out, to + 2 * MAPS);
        FloatVector sum3 = FloatVector.fromArray(FLOATS, out, to + 3 * MAPS);
        FloatVector x0 = FloatVector.fromArray(FLOATS, x, at);
        FloatVector x1 = FloatVector.fromArray(FLOATS, x, at + MAPS);
        FloatVector x2 = FloatVector.fromArray(FLOATS, x, at + 2 * MAPS);
        for (int j = 0; j < terms; j++) {
            FloatVector tap = FloatVector.fromArray(FLOATS, taps, tapAt + j * MAPS);
            FloatVector x3 = FloatVector.fromArray(FLOATS, x, at + (j + 3) * MAPS);
            sum0 = sum0.add(tap.mul(x0));
            sum1 = sum1.add(tap.mul(x1));
            sum2 = sum2.add(tap.mul(x2));
            sum3 = sum3.add(tap.mul(x3));
            x0 = x1;
            x1 = x2;
            x2 = x3;
        }
        sum0.intoArray(out, to);
        sum1.intoArray(out, to + MAPS);
        sum2.intoArray(out, to + 2 * MAPS);
        sum3.intoArray(out, to + 3 * MAPS);
    }

    private static void correlateRow(float[] taps, int tapAt, int terms, float[] x, int at, float[] out, int to) {
        FloatVector sum = FloatVector.fromArray(FLOATS, out, to);
        for (int j = 0; j < terms; j++) {
            FloatVector tap = FloatVector.fromArray(FLOATS, taps, tapAt + j * MAPS);
            sum = sum.add(tap.mul(FloatVector.fromArray(FLOATS, x, at + j * MAPS)));
        }
        sum.intoArray(out, to);
    }

    @Override
    public void sums(float[] x, float[] y, int rows, float[] out) {
        for (int lane = 0; lane < MAPS; lane += WIDTH) {
            FloatVector sum = FloatVector.broadcast(FLOATS, 0f);
            FloatVector products = sum;
            for (int i = 0; i < rows; i++) {
                FloatVector row = FloatVector.fromArray(FLOATS, x, i * MAPS + lane);
                sum = sum.add(row);
                products = products.add(row.mul(FloatVector.fromArray(FLOATS, y, i * MAPS + lane)));
            }
            sum.intoArray(out, lane);
            products.intoArray(out, MAPS + lane);
        }
    }

    @Override
    public void activate(float[] x, float[] line, int rows, float[] out) {
        for (int lane = 0; lane < MAPS; lane += WIDTH) {
            activateLanes(x, line, lane, rows, out);
        }
    }

    private static void activateLanes(float[] x, float[] line, int lane, int rows, float[] out) {
        FloatVector scale = FloatVector.fromArray(FLOATS, line, lane);
        FloatVector shift = FloatVector.fromArray(FLOATS, line, MAPS + lane);
        FloatVector zero = FloatVector.broadcast(FLOATS, 0f);
        FloatVector floor = FloatVector.broadcast(FLOATS, ELU_FLOOR);
        FloatVector shrink = FloatVector.broadcast(FLOATS, SHRINK);
        FloatVector fourth = FloatVector.broadcast(FLOATS, 1f / 24);
        FloatVector third = FloatVector.broadcast(FLOATS, 1f / 6);
        FloatVector half = FloatVector.broadcast(FLOATS, 0.5f);
        FloatVector one = FloatVector.broadcast(FLOATS, 1f);
        FloatVector two = FloatVector.broadcast(FLOATS, 2f);
        for (int i = 0; i < rows; i++) {
            FloatVector in =
                    FloatVector.fromArray(FLOATS, x, i * MAPS + lane).mul(scale).add(shift);
            FloatVector small = in.min(zero).max(floor).mul(shrink);
            FloatVector below = small.mul(fourth)
                    .add(third)
                    .mul(small)
                    .add(half)
                    .mul(small)
                    .add(one)
                    .mul(small);
            below = below.add(two).mul(below);
            below = below.add(two).mul(below);
            below = below.add(two).mul(below);
            below = below.add(two).mul(below);
            below = below.add(two).mul(below);
            in.max(zero).add(below).intoArray(out, i * MAPS + lane);
        }
    }

    @Override
    public void pool(float[] x, int width, float[] mask, float[] out, int outRow, int rows) {
        for (int at = 0; at < rows * MAPS; at += WIDTH) {
            int from = at / MAPS * width * MAPS + at % MAPS;
            FloatVector sum = FloatVector.broadcast(FLOATS, 0f);
            for (int j = 0; j < width; j++) {
                sum = sum.add(FloatVector.fromArray(FLOATS, x, from + j * MAPS));
            }
            sum.mul(FloatVector.fromArray(FLOATS, mask, at)).intoArray(out, outRow * MAPS + at);
        }
    }

    @Override
    public void unpool(float[] gradient, int width, float[] mask, float[] active, float[] out, int rows) {
        FloatVector zero = FloatVector.broadcast(FLOATS, 0f);
        FloatVector one = FloatVector.broadcast(FLOATS, 1f);
        for (int at = 0; at < rows * MAPS; at += WIDTH) {
            int to = at / MAPS * width * MAPS + at % MAPS;
            FloatVector share =
                    FloatVector.fromArray(FLOATS, gradient, at).mul(FloatVector.fromArray(FLOATS, mask, at));
            for (int j = 0; j < width; j++) {
                FloatVector slope = FloatVector.fromArray(FLOATS, active, to + j * MAPS)
                        .min(zero)
                        .add(one);
                slope.mul(share).intoArray(out, to + j * MAPS);
            }
        }
    }

    @Override
    public void combine(float[] x, float[] y, float[] plane, float[] out, int outRow, int rows) {
        for (int lane = 0; lane < MAPS; lane += WIDTH) {
            FloatVector ofX = FloatVector.fromArray(FLOATS, plane, lane);
            FloatVector ofY = FloatVector.fromArray(FLOATS, plane, MAPS + lane);
            FloatVector offset = FloatVector.fromArray(FLOATS, plane, 2 * MAPS + lane);
            for (int i = 0; i < rows; i++) {
                int at = i * MAPS + lane;
                FloatVector sum = FloatVector.fromArray(FLOATS, x, at)
                        .mul(ofX)
                        .add(FloatVector.fromArray(FLOATS, y, at).mul(ofY));
                sum.add(offset).intoArray(out, outRow * MAPS + at);
            }
        }
    }
}
