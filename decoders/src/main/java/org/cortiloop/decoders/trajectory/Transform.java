package org.cortiloop.decoders.trajectory;

/** What is done to a feature that was positive throughout training, before it is standardised. */
public enum Transform {
    LOG,
    ROOT,
    NONE;

    double of(double value) {
        return switch (this) {
            case LOG -> StrictMath.log10(value);
            case ROOT -> Math.sqrt(value);
            case NONE -> value;
        };
    }
}
