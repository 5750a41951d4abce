package org.cortiloop.server.simulation;

import java.util.SplittableRandom;

/** Noise on {@link Recipe#CHANNELS}, and on the first a 20 Hz rhythm whose fall during movement halves its activity. */
final class Brain {
    /** Values are whole steps of this, so that both of RDA's formats carry them exactly. */
    static final float RESOLUTION_UV = 0.5f;

    static final float RAIL_UV = Short.MAX_VALUE * RESOLUTION_UV;

    boolean moving;

    private final SplittableRandom random;
    private final double turnPerFrame;
    private long frame;

    Brain(SplittableRandom random, double rateHz) {
        this.random = random;
        turnPerFrame = 2 * Math.PI * 20 / rateHz;
    }

    float[] next(int frameCount) {
        int width = Recipe.CHANNELS.size();
        float[] values = new float[frameCount * width];
        for (int i = 0; i < values.length; i++) {
            double rhythm = i % width == 0 ? (moving ? 8 : 36) * StrictMath.sin(turnPerFrame * (double) frame++) : 0;
            values[i] = (Math.round(rhythm) + random.nextInt(-60, 61)) * RESOLUTION_UV;
        }
        return values;
    }
}
