package org.cortiloop.decoders.trajectory;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.cortiloop.decoders.model.ModelFile;
import org.cortiloop.dsp.input.InputException;

/**
 * All that is needed to decode a movement and to report on it.
 *
 * @param fromTask whether the targets are the x and y of the paradigm's task, and not channels
 * @param mappings the one to use, and then those that the report compares it with
 * @param dropped for each channel that was asked for and is no input, the reason
 */
public record TrajectoryModel(
        Binning binning,
        List<Target> targets,
        boolean fromTask,
        List<Mapping> mappings,
        Map<String, String> dropped,
        List<Source> trainedOn,
        long seed,
        boolean simulated) {
    public static final String WIENER = "wiener";
    public static final String ESN = "esn";
    private static final int VERSION = 1;

    /**
     * One thing that is decoded.
     *
     * @param low with {@code high}, the range of its training values, but for a hundredth at either end
     * @param gain by how much least squares has shrunk the decoded values about the mean, as the factor that undoes it
     */
    public record Target(String name, String unit, double mean, double low, double high, double gain) {
        public Target {
            if (!(high > low && gain >= 1)) {
                throw new IllegalArgumentException("A target needs a range and a gain");
            }
        }
    }

    /**
     * A stretch that the model was trained on.
     *
     * @param fingerprint of the recording's first samples, which a new name leaves as it is
     */
    public record Source(String name, long fingerprint, double fromS, double toS) {}

    public TrajectoryModel {
        boolean whole = !mappings.isEmpty() && !targets.isEmpty();
        for (Mapping mapping : mappings) {
            whole &= mapping.readout().offsets().length == targets.size()
                    && mapping.scaling().inputs().stream().allMatch(input -> input.feature() < binning.featureCount());
        }
        if (!whole) {
            throw new IllegalArgumentException("The mappings do not fit the features and targets");
        }
    }

    /** Throws {@link InputException} unless the file holds such a model. */
    public static TrajectoryModel read(ModelFile file) {
        if (!file.kind().equals(WIENER) && !file.kind().equals(ESN)) {
            throw new InputException(file.path() + " holds a model of kind '" + file.kind()
                    + "', and this needs one of kind '" + WIENER + "' or '" + ESN + "'.");
        }
        return file.read(file.kind(), VERSION, TrajectoryModel.class);
    }

    public void write(Path file) throws IOException {
        ModelFile.write(file, kind(), VERSION, this);
    }

    public String kind() {
        return main().family() == Family.WIENER ? WIENER : ESN;
    }

    public Mapping main() {
        return mappings.get(0);
    }
}
