package org.cortiloop.dsp.watch;

/** What one channel measured in one tick. Voltages are mean magnitudes. */
final class Levels {
    /** 4-30 Hz, with alpha turned down, since closing the eyes multiplies it. */
    float rhythmUv;

    /** 4-7 Hz, which movement hardly lowers and the fast activity of an onset does not fill. */
    float thetaUv;

    /** Above 70 Hz, or the upper half of the spectrum at rates too low for that. */
    float fastUv;

    /** Around 50 and 60 Hz. */
    float humUv;

    /** The longest time for which the channel kept one value; infinite if a sample was not a number. */
    float stillS;
}
