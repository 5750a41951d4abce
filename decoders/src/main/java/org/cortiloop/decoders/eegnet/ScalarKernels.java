package org.cortiloop.decoders.eegnet;

import static org.cortiloop.decoders.eegnet.NetworkShape.MAPS;

/** The kernels in plain Java. */
final class ScalarKernels implements Kernels {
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
        for (int i = 0; i < rows; i++) {
            int to = (outRow + i) * MAPS;
            for (int j = 0; j < terms; j++) {
                float factor = a[aAt + i * aPerRow + j * aPerTerm];
                for (int map = 0; map < MAPS; map++) {
                    out[to + map] += b[bAt + j * bPerTerm + map] * factor;
                }
            }
        }
    }

    @Override
    public void correlate(float[] taps, int tapRow, int terms, float[] x, float[] out, int outRow, int rows) {
        for (int i = 0; i < rows; i++) {
            int to = (outRow + i) * MAPS;
            for (int j = 0; j < terms; j++) {
                for (int map = 0; map < MAPS; map++) {
                    out[to + map] += taps[(tapRow + j) * MAPS + map] * x[(i + j) * MAPS + map];
                }
            }
        }
    }

    @Override
    public void sums(float[] x, float[] y, int rows, float[] out) {
        for (int map = 0; map < MAPS; map++) {
            float sum = 0;
            float products = 0;
            for (int at = map; at < rows * MAPS; at += MAPS) {
                sum += x[at];
                products += x[at] * y[at];
            }
            out[map] = sum;
            out[MAPS + map] = products;
        }
    }

    @Override
    public void activate(float[] x, float[] line, int rows, float[] out) {
        for (int at = 0; at < rows * MAPS; at++) {
            float in = x[at] * line[at % MAPS] + line[MAPS + at % MAPS];
            float small = Math.max(Math.min(in, 0), ELU_FLOOR) * SHRINK;
            float below = (((small * (1f / 24) + 1f / 6) * small + 0.5f) * small + 1) * small;
            for (int i = 0; i < DOUBLINGS; i++) {
                below = (below + 2) * below;
            }
            out[at] = Math.max(in, 0) + below;
        }
    }

    @Override
    public void pool(float[] x, int width, float[] mask, float[] out, int outRow, int rows) {
        for (int i = 0; i < rows; i++) {
            for (int map = 0; map < MAPS; map++) {
                float sum = 0;
                for (int j = 0; j < width; j++) {
                    sum += x[(i * width + j) * MAPS + map];
                }
                out[(outRow + i) * MAPS + map] = sum * mask[i * MAPS + map];
            }
        }
    }

    @Override
    public void unpool(float[] gradient, int width, float[] mask, float[] active, float[] out, int rows) {
        for (int i = 0; i < rows; i++) {
            for (int map = 0; map < MAPS; map++) {
                float share = gradient[i * MAPS + map] * mask[i * MAPS + map];
                for (int j = 0; j < width; j++) {
                    int at = (i * width + j) * MAPS + map;
                    out[at] = (Math.min(active[at], 0) + 1) * share;
                }
            }
        }
    }

    @Override
    public void combine(float[] x, float[] y, float[] plane, float[] out, int outRow, int rows) {
        for (int at = 0; at < rows * MAPS; at++) {
            int map = at % MAPS;
            out[outRow * MAPS + at] = x[at] * plane[map] + y[at] * plane[MAPS + map] + plane[2 * MAPS + map];
        }
    }
}
