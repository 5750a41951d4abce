package org.cortiloop.server.analysis.screening;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.lanes.Tile;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.dsp.statistics.Descriptive;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.report.ReportKind;
import org.cortiloop.server.engine.session.Session;
import org.cortiloop.server.engine.trials.Phase;
import org.cortiloop.server.plot.Numerals;

/** The stretches that are compared: one after each cue to move or to rest, all of one length. */
final class Epochs {
    static final int MAX_EPOCHS = 5000;
    private static final double REACTION_S = 1, USUAL_LENGTH_S = 3;
    /** Cues are known only to the nearest step. */
    private static final double SLACK_S = 0.1;

    /** If more of the phases than this are too short for the usual stretch, the patient set the pace. */
    private static final double MAX_MISFIT_SHARE = 0.1;

    /** The {@code source} is the index of its recording. */
    record Epoch(int source, Phase phase) {
        boolean move() {
            return phase.is(Decision.MOVE);
        }
    }

    private final ScreenedRecordings inputs;
    private final double rateHz;
    private final List<Epoch> all = new ArrayList<>();
    private final boolean ofScreeningSession;
    private final double moveFromS;
    private final double restFromS;
    private final double lengthS;
    /** Whether a short phase gets an earlier stretch, rather than counting as broken off. */
    private final boolean fitsShortPhases;

    private final float[] frames;

    Epochs(ScreenedRecordings inputs, ScreeningOptions options) throws IOException {
        this.inputs = inputs;
        rateHz = inputs.layout().rateHz();
        if (!options.moveMarkers.isEmpty()) {
            Marker.requireAll(
                    Stream.concat(options.moveMarkers.stream(), options.restMarkers.stream())
                            .toList(),
                    inputs.recordings().stream()
                            .flatMap(recording -> recording.markers().stream())
                            .toList());
        }
        for (int source = 0; source < inputs.files().size(); source++) {
            addEpochsOf(source, options);
        }
        if (all.size() > MAX_EPOCHS) {
            throw new InputException("There are " + all.size() + " trials, and at most " + MAX_EPOCHS
                    + " can be screened; check the markers.");
        }
        ofScreeningSession = inputs.recordings().get(0) instanceof Session session
                && session.info().report().equals(ReportKind.SCREENING)
                && options.moveMarkers.isEmpty();
        double moveS = usualSeconds(true);
        double restS = usualSeconds(false);
        // In a screening the cue has prepared the patient, and the end of the rest looks ahead to the next one.
        moveFromS =
                Objects.requireNonNullElse(options.moveFromS, ofScreeningSession ? 0 : Math.min(REACTION_S, moveS / 4));
        restFromS = Objects.requireNonNullElse(options.restFromS, Math.min(REACTION_S, restS / 4));
        double roomS = Math.min(moveS - moveFromS, restS - restFromS * (ofScreeningSession ? 2 : 1));
        double usualS = Math.max(0, Math.min(USUAL_LENGTH_S, roomS));
        boolean free = options.moveFromS == null && options.restFromS == null && options.lengthS == null;
        double windowS = options.windowMs / 1000;
        long misfits = all.stream()
                .filter(epoch -> seconds(epoch) + SLACK_S < fromS(epoch.move()) + usualS)
                .count();
        boolean selfPaced = free && (misfits > Math.max(2, MAX_MISFIT_SHARE * all.size()) || usualS < windowS);
        fitsShortPhases = selfPaced || (free && !(inputs.recordings().get(0) instanceof Session));
        lengthS = Objects.requireNonNullElse(
                options.lengthS,
                selfPaced ? Math.max(windowS, Math.min(usualS, shortestSeconds(Math.min(moveS, restS) / 2))) : usualS);
        long values = (long) samples() * inputs.layout().count();
        if (values
                > Math.min(Integer.MAX_VALUE / Tile.LANES, Runtime.getRuntime().maxMemory() / 32)) {
            throw new InputException(
                    "One trial of " + Words.number(lengthS) + " s does not fit into Java's heap; shorten --length.");
        }
        frames = new float[(int) values];
    }

    List<Epoch> all() {
        return all;
    }

    List<Phase> phasesOf(int source) {
        return all.stream()
                .filter(epoch -> epoch.source() == source)
                .map(Epoch::phase)
                .toList();
    }

    /** Nothing of a phase is read from this frame on, for the map or step by step. */
    long usedUntil(Phase phase) {
        double longestS = Math.max(StepPowers.MAX_PHASE_S, Math.max(moveFromS, restFromS) + lengthS);
        return Math.min(phase.end(), phase.start() + Math.round(longestS * rateHz));
    }

    boolean ofScreeningSession() {
        return ofScreeningSession;
    }

    double fromS(boolean move) {
        return move ? moveFromS : restFromS;
    }

    double lengthS() {
        return lengthS;
    }

    int samples() {
        return (int) Math.round(lengthS * rateHz);
    }

    /** Why an epoch has no unbroken signal of its own phase, if it has none. */
    Optional<String> flaw(Epoch epoch) {
        Recording recording = inputs.recordings().get(epoch.source());
        long first = first(epoch);
        long end = first + samples();
        boolean overruns = (double) (end - epoch.phase().end()) > SLACK_S * rateHz;
        if (end > recording.sampleCount() || (overruns && !isFitted(epoch))) {
            return Optional.of("the phase was cut short");
        }
        // A brief movement may run on into the rest, which can only weaken what is found.
        if (overruns && (!epoch.move() || seconds(epoch) < lengthS / 2)) {
            return Optional.of("the phase lasted only " + Numerals.decimals(seconds(epoch), 1) + " s");
        }
        // After a gap the cue's distance is unknown too.
        return recording.gaps().stream()
                        .anyMatch(gap -> gap.sample() > epoch.phase().start() && gap.sample() < end)
                ? Optional.of("samples were lost")
                : Optional.empty();
    }

    /** The raw frames of an epoch without a flaw. The next call overwrites them. */
    float[] read(Epoch epoch) throws IOException {
        inputs.recordings().get(epoch.source()).read(first(epoch), samples(), frames);
        return frames;
    }

    private long first(Epoch epoch) {
        long offset = Math.round(fromS(epoch.move()) * rateHz);
        long room = epoch.phase().samples() - samples();
        boolean earlier = isFitted(epoch) && (double) (offset - room) > SLACK_S * rateHz;
        return epoch.phase().start() + (earlier ? Math.max(0, room) : offset);
    }

    /** A phase that the recording's end broke off is short for another reason than the patient's pace. */
    private boolean isFitted(Epoch epoch) {
        return fitsShortPhases
                && epoch.phase().end() < inputs.recordings().get(epoch.source()).sampleCount();
    }

    private double seconds(Epoch epoch) {
        return (double) epoch.phase().samples() / rateHz;
    }

    /** The length of the shortest movement that lasts at least so long, to a tenth of a second below. */
    private double shortestSeconds(double leastS) {
        double shortest = all.stream()
                .filter(Epoch::move)
                .mapToDouble(this::seconds)
                .filter(seconds -> seconds >= leastS)
                .min()
                .orElse(leastS);
        return Math.floor(10 * shortest) / 10;
    }

    private void addEpochsOf(int source, ScreeningOptions options) throws IOException {
        Recording recording = inputs.recordings().get(source);
        Path file = inputs.files().get(source);
        List<Phase> phases;
        if (!options.moveMarkers.isEmpty()) {
            phases = Phase.of(recording, options.moveMarkers, options.restMarkers);
        } else if (recording instanceof Session session) {
            phases = Phase.of(session);
        } else if (Stream.of(Decision.MOVE, Decision.REST)
                .allMatch(name -> recording.markers().stream().anyMatch(marker -> marker.matches(name)))) {
            phases = Phase.of(recording, List.of(Decision.MOVE), List.of(Decision.REST));
        } else {
            Set<String> labels =
                    recording.markers().stream().map(Marker::label).collect(Collectors.toCollection(TreeSet::new));
            throw new InputException(file
                    + " is no session folder, so name its cues with --move and --rest, or a sensor with --movement; "
                    + (labels.isEmpty()
                            ? "it has no markers, which --events can add."
                            : "its markers are " + Words.list(labels) + "."));
        }
        int before = all.size();
        phases.stream()
                .filter(phase -> phase.is(Decision.MOVE) || phase.is(Decision.REST))
                .forEach(phase -> all.add(new Epoch(source, phase)));
        if (all.size() == before) {
            throw new InputException(file + " has no trial of movement or rest; leave it out.");
        }
    }

    /** The median length of one kind of phase, to a tenth of a second. */
    private double usualSeconds(boolean move) {
        double[] samples = all.stream()
                .filter(epoch -> epoch.move() == move)
                .mapToDouble(epoch -> (double) epoch.phase().samples())
                .toArray();
        if (samples.length == 0) {
            throw new InputException(
                    "There is no trial of " + (move ? "movement" : "rest") + " to compare; record a screening first.");
        }
        return Math.rint(10 * Descriptive.quantile(samples, 0.51) / rateHz) / 10;
    }
}
