package org.cortiloop.decoders.trajectory;

/**
 * Runs a {@link Mapping}, live and in {@code evaluate} alike, allocating nothing. It is given valid bins only, so its
 * memory stands still over whatever was lost or spoilt.
 */
public final class TrajectoryDecoder {
    private final Mapping mapping;
    private final Scaler scaler;
    private final Memory memory;
    private final double[] weighted;
    private final double[] outputs;
    private int transientLeft;

    public TrajectoryDecoder(Mapping mapping) {
        this.mapping = mapping;
        scaler = new Scaler(mapping.scaling());
        weighted = new double[mapping.weighting().kept().length];
        memory = Mapping.memory(weighted.length, mapping.tapGroupEnds(), mapping.reservoir(), mapping.dynamics());
        outputs = new double[mapping.readout().offsets().length];
        transientLeft = mapping.transientBins();
    }

    /** Returns a value for each target, lent until the next call; NaN while the memory is still filling. */
    public double[] step(double[] features) {
        mapping.weighting().apply(scaler.scores(features), weighted);
        double[] state = memory.push(weighted);
        for (int target = 0; target < outputs.length; target++) {
            outputs[target] = transientLeft > 0 ? Double.NaN : mapping.readout().of(target, state);
        }
        transientLeft = Math.max(0, transientLeft - 1);
        return outputs;
    }
}
