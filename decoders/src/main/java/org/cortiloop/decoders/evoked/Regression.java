package org.cortiloop.decoders.evoked;

import java.util.List;
import org.cortiloop.decoders.model.Unbounded;
import org.cortiloop.decoders.svr.Svr;

/**
 * Decodes the intensity from the bins of one channel, or of several laid end to end.
 *
 * @param leftOut the span estimate of leaving out single training sweeps
 * @param responds whether that is clearly better than always answering the mean
 * @param reachUv a pattern further than this from every support vector is unlike the responses in training
 */
public record Regression(
        List<String> channels,
        Score leftOut,
        boolean responds,
        @Unbounded double reachUv,
        Svr svr) {}
