package org.cortiloop.decoders.trajectory;

/**
 * The valid bins of one recording, in their order.
 *
 * @param timesS where each ends
 * @param targets NaN where a bin has none
 */
public record Take(double[] timesS, double[][] features, double[][] targets) {
    /** What a fresh decoder answers for each bin. */
    public double[][] decode(Mapping mapping) {
        TrajectoryDecoder decoder = new TrajectoryDecoder(mapping);
        double[][] decoded = new double[features.length][];
        for (int bin = 0; bin < decoded.length; bin++) {
            decoded[bin] = decoder.step(features[bin]).clone();
        }
        return decoded;
    }
}
