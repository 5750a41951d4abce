package org.cortiloop.decoders.evoked;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.cortiloop.decoders.model.ModelFile;
import org.cortiloop.decoders.model.Unbounded;
import org.cortiloop.decoders.svr.Tuning;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.ChannelLayout;

/**
 * All that is needed to decode an intensity and to report on it.
 *
 * @param unit of the intensities; empty if the markers named none
 * @param intensities those of the training sweeps, rising
 * @param dropped for each channel that has no regression, the reason
 * @param regressions one for each contact in its order, then the multichannel one if several contacts respond
 */
public record IntensityModel(
        Preprocessing preprocessing,
        String unit,
        double[] intensities,
        Tuning tuning,
        long seed,
        Presentation presentation,
        List<Contact> contacts,
        Map<String, String> dropped,
        List<Regression> regressions) {
    public static final String KIND = "intensity";
    private static final int VERSION = 1;

    /**
     * What only reports need.
     *
     * @param passRmse a channel passes if it responds and its RMSE is below this
     * @param gridColumns 0 if not stated
     */
    public record Presentation(
            boolean simulated, @Unbounded double passRmse, int gridColumns, Map<String, List<String>> regions) {}

    public IntensityModel {
        List<String> names = contacts.stream().map(Contact::name).toList();
        int extra = regressions.size() - names.size();
        boolean whole = !names.isEmpty()
                && intensities.length > 1
                && (extra == 0 || extra == 1)
                && Set.copyOf(names).size() == names.size()
                && IntStream.range(1, intensities.length).allMatch(i -> intensities[i] > intensities[i - 1])
                && IntStream.range(0, names.size())
                        .allMatch(i -> regressions.get(i).channels().equals(List.of(names.get(i))))
                && contacts.stream()
                        .allMatch(contact -> contact.place() >= 0 && contact.place() < ChannelLayout.MAX_CHANNELS);
        for (Regression regression : regressions) {
            int length = regression.channels().size() * preprocessing.bins();
            whole &= length > 0
                    && names.containsAll(regression.channels())
                    && Arrays.stream(regression.svr().supportVectors()).allMatch(vector -> vector.length == length);
        }
        if (!whole) {
            throw new IllegalArgumentException("The regressions do not fit the contacts");
        }
    }

    /** Throws {@link InputException} unless the file holds such a model. */
    public static IntensityModel read(ModelFile file) {
        return file.read(KIND, VERSION, IntensityModel.class);
    }

    public void write(Path file) throws IOException {
        ModelFile.write(file, KIND, VERSION, this);
    }

    /** The one to use: the multichannel regression, or else that of the channel that did best in training. */
    public Regression main() {
        return regressions.size() > contacts.size()
                ? regressions.get(contacts.size())
                : Collections.min(
                        regressions,
                        Comparator.comparingDouble(one -> one.leftOut().rmse()));
    }

    public Contact contact(String name) {
        return contacts.stream()
                .filter(contact -> contact.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    public double lowest() {
        return intensities[0];
    }

    public double highest() {
        return intensities[intensities.length - 1];
    }
}
