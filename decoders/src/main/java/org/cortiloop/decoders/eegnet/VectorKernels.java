package org.cortiloop.decoders.eegnet;

import static org.cortiloop.decoders.eegnet.NetworkShape.MAPS;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** The same operations as the scalar kernels, on the Vector API. Methods are small, since large ones box vectors. */
final class VectorKernels implements Kernels {
    private static final VectorSpecies<Float> FLOATS =
            FloatVector.SPECIES_PREFERRED.length() > MAPS ? FloatVector.SPECIES_512 : FloatVector.SPECIES_PREFERRED;
    private static final Class<? extends FloatVector> TYPE = FLOATS.vectorType().asSubclass(FloatVector.class);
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
        FloatVector sum0 = load(out, to);
        FloatVector sum1 = load(out, to + MAPS);
        FloatVector sum2 = load(out, to + 2 * MAPS);
        FloatVector sum3 = load(out, to + 3 * MAPS);
        for (int j = 0; j < terms; j++) {
            FloatVector row = load(b, bAt + j * bPerTerm);
            int at = aAt + j * aPerTerm;
            sum0 = row.mul(all(a[at])).add(sum0);
            sum1 = row.mul(all(a[at + aPerRow])).add(sum1);
            sum2 = row.mul(all(a[at + 2 * aPerRow])).add(sum2);
            sum3 = row.mul(all(a[at + 3 * aPerRow])).add(sum3);
        }
        exact(sum0).intoArray(out, to);
        exact(sum1).intoArray(out, to + MAPS);
        exact(sum2).intoArray(out, to + 2 * MAPS);
        exact(sum3).intoArray(out, to + 3 * MAPS);
    }

    private static void mixRow(
            float[] a, int aAt, int aPerTerm, float[] b, int bAt, int bPerTerm, int terms, float[] out, int to) {
        FloatVector sum = load(out, to);
        for (int j = 0; j < terms; j++) {
            FloatVector row = load(b, bAt + j * bPerTerm);
            sum = row.mul(all(a[aAt + j * aPerTerm])).add(sum);
        }
        exact(sum).intoArray(out, to);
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
        FloatVector sum0 = load(out, to);
        FloatVector sum1 = load(out, to + MAPS);
        FloatVector sum2 = load(out, to + 2 * MAPS);
        FloatVector sum3 = load(out, to + 3 * MAPS);
        FloatVector x0 = load(x, at);
        FloatVector x1 = load(x, at + MAPS);
        FloatVector x2 = load(x, at + 2 * MAPS);
        for (int j = 0; j < terms; j++) {
            FloatVector tap = load(taps, tapAt + j * MAPS);
            FloatVector x3 = load(x, at + (j + 3) * MAPS);
            sum0 = tap.mul(x0).add(sum0);
            sum1 = tap.mul(x1).add(sum1);
            sum2 = tap.mul(x2).add(sum2);
            sum3 = tap.mul(x3).add(sum3);
            x0 = x1;
            x1 = x2;
            x2 = x3;
        }
        exact(sum0).intoArray(out, to);
        exact(sum1).intoArray(out, to + MAPS);
        exact(sum2).intoArray(out, to + 2 * MAPS);
        exact(sum3).intoArray(out, to + 3 * MAPS);
    }

    private static void correlateRow(float[] taps, int tapAt, int terms, float[] x, int at, float[] out, int to) {
        FloatVector sum = load(out, to);
        for (int j = 0; j < terms; j++) {
            FloatVector tap = load(taps, tapAt + j * MAPS);
            sum = tap.mul(load(x, at + j * MAPS)).add(sum);
        }
        exact(sum).intoArray(out, to);
    }

    @Override
    public void sums(float[] x, float[] y, int rows, float[] out) {
        for (int lane = 0; lane < MAPS; lane += WIDTH) {
            FloatVector sum = all(0f);
            FloatVector products = sum;
            for (int i = 0; i < rows; i++) {
                FloatVector row = load(x, i * MAPS + lane);
                sum = row.add(sum);
                products = row.mul(load(y, i * MAPS + lane)).add(products);
            }
            exact(sum).intoArray(out, lane);
            exact(products).intoArray(out, MAPS + lane);
        }
    }

    @Override
    public void activate(float[] x, float[] line, int rows, float[] out) {
        for (int lane = 0; lane < MAPS; lane += WIDTH) {
            activateLanes(x, line, lane, rows, out);
        }
    }

    private static void activateLanes(float[] x, float[] line, int lane, int rows, float[] out) {
        FloatVector scale = load(line, lane);
        FloatVector shift = load(line, MAPS + lane);
        FloatVector zero = all(0f);
        FloatVector floor = all(ELU_FLOOR);
        FloatVector shrink = all(SHRINK);
        FloatVector fourth = all(1f / 24);
        FloatVector third = all(1f / 6);
        FloatVector half = all(0.5f);
        FloatVector one = all(1f);
        FloatVector two = all(2f);
        for (int i = 0; i < rows; i++) {
            FloatVector in = load(x, i * MAPS + lane).mul(scale).add(shift);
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
            FloatVector sum = all(0f);
            for (int j = 0; j < width; j++) {
                sum = load(x, from + j * MAPS).add(sum);
            }
            load(mask, at).mul(sum).intoArray(out, outRow * MAPS + at);
        }
    }

    @Override
    public void unpool(float[] gradient, int width, float[] mask, float[] active, float[] out, int rows) {
        FloatVector zero = all(0f);
        FloatVector one = all(1f);
        for (int at = 0; at < rows * MAPS; at += WIDTH) {
            int to = at / MAPS * width * MAPS + at % MAPS;
            FloatVector share = load(gradient, at).mul(load(mask, at));
            for (int j = 0; j < width; j++) {
                FloatVector slope = load(active, to + j * MAPS).min(zero).add(one);
                slope.mul(share).intoArray(out, to + j * MAPS);
            }
        }
    }

    @Override
    public void combine(float[] x, float[] y, float[] plane, float[] out, int outRow, int rows) {
        for (int lane = 0; lane < MAPS; lane += WIDTH) {
            FloatVector ofX = load(plane, lane);
            FloatVector ofY = load(plane, MAPS + lane);
            FloatVector offset = load(plane, 2 * MAPS + lane);
            for (int i = 0; i < rows; i++) {
                int at = i * MAPS + lane;
                FloatVector sum = load(x, at).mul(ofX).add(load(y, at).mul(ofY));
                sum.add(offset).intoArray(out, outRow * MAPS + at);
            }
        }
    }

    private static FloatVector load(float[] array, int at) {
        return exact(FloatVector.fromArray(FLOATS, array, at));
    }

    private static FloatVector all(float value) {
        return exact(FloatVector.broadcast(FLOATS, value));
    }

    /**
     * Tells the compiler a vector's class. The filters use float vectors of half this width, so its profiles show two, and
     * it would box every sum. For the same reason, a sum that a loop carries is only ever an argument.
     */
    private static FloatVector exact(FloatVector vector) {
        return TYPE.cast(vector);
    }
}
