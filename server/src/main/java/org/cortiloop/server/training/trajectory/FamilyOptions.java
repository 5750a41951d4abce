package org.cortiloop.server.training.trajectory;

import org.jspecify.annotations.Nullable;

/**
 * What a kind's own flags say about its model. Null leaves a thing to the preset, or to validation.
 *
 * @param leak the paper's mu C
 * @param decay the paper's a
 */
record FamilyOptions(
        int taps,
        @Nullable Integer tapGroups,
        @Nullable Integer units,
        double connectivity,
        double spectralRadius,
        @Nullable Double inputWeight,
        @Nullable Double bias,
        @Nullable Double leak,
        @Nullable Double decay) {
    static final FamilyOptions USUAL = new FamilyOptions(25, null, null, 0.05, 0.9, null, null, null, null);
}
