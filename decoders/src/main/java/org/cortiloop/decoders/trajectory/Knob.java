package org.cortiloop.decoders.trajectory;

/** A setting that validation can choose, in the order in which they are tried. */
public enum Knob {
    /** The ordinal of a {@link Transform}. */
    TRANSFORM,
    /** 1 to remove what is common to a band's channels, or 0. */
    COMMON,
    /** The power to which an input's relevance is raised to give its gain; 0 treats all alike. */
    RELEVANCE,
    /** The paper's mu C. */
    LEAK,
    /** The root of the sum of a unit's squared input weights, which means the same for any number of inputs. */
    INPUT_SCALE,
    BIAS,
    /** The paper's a. */
    DECAY,
    /** 1 to pass each answer through a {@link OutputCurve}, or 0. */
    BEND
}
