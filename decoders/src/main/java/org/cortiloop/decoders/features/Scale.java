package org.cortiloop.decoders.features;

/** How a band's power becomes a feature. */
public enum Scale {
    LOG,
    POWER,
    AMPLITUDE;

    double apply(double power) {
        if (this == LOG) {
            return StrictMath.log10(power);
        }
        return this == POWER ? power : Math.sqrt(power);
    }
}
