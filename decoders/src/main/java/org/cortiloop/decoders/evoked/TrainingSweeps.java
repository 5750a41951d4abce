package org.cortiloop.decoders.evoked;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.cortiloop.dsp.input.InputException;

/** The binned sweeps of some channels. Only the bins are kept, so a recording may be of any size. */
public final class TrainingSweeps {
    /** A fit needs memory for the square of this, and time for its cube. */
    static final int MAX_SWEEPS = 3000;

    /** One channel's part. */
    record Track(String name, int place, float[][] bins, double[] variances, ArtefactTail tail) {}

    private final Preprocessing steps;
    private final SweepShaper shaper;
    private final double[] intensities;
    private final double highest;
    private final double maxArtefactMs;
    private final List<Track> tracks;

    /**
     * Makes room for sweeps of these intensities.
     *
     * @param places for each channel's name, where the report draws it
     * @param maxArtefactMs 0 keeps channels whatever their artefact
     */
    public TrainingSweeps(
            Preprocessing steps, Map<String, Integer> places, double[] intensities, double maxArtefactMs) {
        int count = intensities.length;
        requireFewEnough(count);
        this.steps = steps;
        this.intensities = intensities.clone();
        this.maxArtefactMs = maxArtefactMs;
        highest = Arrays.stream(intensities).max().orElseThrow();
        shaper = new SweepShaper(steps);
        tracks = places.entrySet().stream()
                .map(place -> new Track(
                        place.getKey(),
                        place.getValue(),
                        new float[count][steps.bins()],
                        new double[count],
                        new ArtefactTail(steps, maxArtefactMs)))
                .toList();
    }

    /** Throws {@link InputException} if training cannot take so many sweeps. */
    public static void requireFewEnough(int count) {
        if (count > MAX_SWEEPS) {
            throw new InputException("There are " + count + " sweeps, and training takes at most " + MAX_SWEEPS
                    + "; choose some with --span or --intensities.");
        }
    }

    /** Takes the epoch of one sweep, whose frames have this layout. */
    public void put(int sweep, float[] epoch, int frameLength, int[] channels) {
        for (int i = 0; i < channels.length; i++) {
            Track track = tracks.get(i);
            track.variances()[sweep] = shaper.shape(epoch, frameLength, channels[i], track.bins()[sweep]);
            if (intensities[sweep] == highest) {
                track.tail().add(epoch, frameLength, channels[i], shaper.baseline(epoch, frameLength, channels[i]));
            }
        }
    }

    Preprocessing steps() {
        return steps;
    }

    double[] intensities() {
        return intensities;
    }

    double maxArtefactMs() {
        return maxArtefactMs;
    }

    List<Track> tracks() {
        return tracks;
    }
}
