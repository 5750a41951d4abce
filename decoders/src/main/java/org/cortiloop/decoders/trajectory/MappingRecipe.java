package org.cortiloop.decoders.trajectory;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What to train.
 *
 * @param candidates for each knob the values to try, of which the first is where the search starts
 * @param ridge null to have it chosen
 * @param inputWeight null to take it from {@link Knob#INPUT_SCALE}
 * @param maxInputs where relevance counts, only so many of the most relevant are kept
 */
public record MappingRecipe(
        Family family,
        Map<Knob, List<Double>> candidates,
        @Nullable Double ridge,
        double clip,
        int maxInputs,
        int taps,
        int tapGroups,
        int units,
        double connectivity,
        double spectralRadius,
        @Nullable Double inputWeight,
        long seed) {}
