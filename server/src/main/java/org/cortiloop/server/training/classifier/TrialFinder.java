package org.cortiloop.server.training.classifier;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cortiloop.decoders.classify.Labelling;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.dsp.signal.StepClock;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.model.Range;
import org.cortiloop.server.engine.session.Session;
import org.cortiloop.server.engine.trials.Phase;
import org.cortiloop.server.engine.trials.SelfPaced;

/** Finds the trials of one recording, by its markers or, in a session, by its phases. */
final class TrialFinder {
    /** A marker's duration below this is the width of a trigger, and not the length of a trial. */
    private static final double SHORTEST_DURATION_S = 0.5;

    private record Cued(int label, long cue, long end) {}

    private final TrialRecording source;
    private final Recording recording;
    private final Labelling labelling;
    private final double rateHz;

    TrialFinder(TrialRecording source, Labelling labelling) {
        this.source = source;
        this.labelling = labelling;
        recording = source.recording();
        rateHz = recording.layout().rateHz();
    }

    /** The names of a session's phases, or else the labels of the markers. */
    static Set<String> cuesOf(Recording recording) throws IOException {
        Stream<String> names = recording instanceof Session session
                ? Phase.of(session).stream().map(Phase::name)
                : recording.markers().stream().map(Marker::label);
        return names.collect(Collectors.toCollection(() -> new TreeSet<>(String.CASE_INSENSITIVE_ORDER)));
    }

    /** A trial belongs to the span that holds its cue, so two spans that do not overlap share none. */
    List<Trial> within(Range spanS, int index) throws IOException {
        long spanEnd = (long) Math.min((double) recording.sampleCount(), spanS.to() * rateHz);

        return all().stream()
                .filter(cued -> spanS.holds((double) cued.cue() / rateHz))
                .map(cued -> new Trial(index, cued.label(), cued.cue(), Math.min(spanEnd, cued.end()), "", cued.cue()))
                .filter(trial -> trial.end() > trial.cue())
                .toList();
    }

    private List<Cued> all() throws IOException {
        List<Phase> phases = recording instanceof SelfPaced ? List.of() : source.phases();
        // A session marks its own phases for other programs; the phases themselves also tell where they end.
        List<Marker> markers = recording.markers().stream()
                .filter(marker -> phases.stream().noneMatch(phase -> phase.is(marker.label())))
                .toList();
        List<Marker> ofPhases = phases.stream()
                .map(phase -> new Marker(phase.start(), phase.samples(), "", phase.name()))
                .toList();
        for (boolean byName : new boolean[] {false, true}) {
            for (List<Marker> cues : List.of(markers, ofPhases)) {
                List<Cued> found = cuedBy(cues, byName);
                if (found.stream().map(Cued::label).distinct().count() == 2 || (byName && isOnlyHope(found, markers))) {
                    return found;
                }
            }
        }
        List<Cued> oneClass = cuedBy(markers, false);
        if (oneClass.isEmpty()) {
            throw noCues();
        }
        return oneClass;
    }

    /** A recording may hold one class alone, as a run of rest does. */
    private boolean isOnlyHope(List<Cued> found, List<Marker> markers) {
        return !found.isEmpty() && cuedBy(markers, false).isEmpty();
    }

    private List<Cued> cuedBy(List<Marker> cues, boolean byName) {
        List<Cued> found = new ArrayList<>();
        for (int i = 0; i < cues.size(); i++) {
            Marker cue = cues.get(i);
            int label = labelOf(cue, byName);
            if (label >= 0 && cue.sample() >= 0) {
                found.add(new Cued(label, cue.sample(), endOf(cues, i, byName)));
            }
        }
        return found;
    }

    private long endOf(List<Marker> cues, int index, boolean byName) {
        Marker cue = cues.get(index);
        boolean lasts = (double) cue.durationSamples() >= SHORTEST_DURATION_S * rateHz;
        long end = labelling.trialS() > 0
                ? cue.sample() + StepClock.samplesCovering(labelling.trialS(), rateHz)
                : lasts ? cue.sample() + cue.durationSamples() : Long.MAX_VALUE;
        // Without a class of rest, whatever comes between the trials has a marker of its own.
        boolean anyEnds = end == Long.MAX_VALUE && !labelling.name(1).equalsIgnoreCase(Decision.REST);
        for (Marker later : cues.subList(index + 1, cues.size())) {
            boolean sameKind = later.sample() > cue.sample() && later.type().equals(cue.type()) && !isPulse(later);
            if (later.sample() >= end
                    || labelOf(later, byName) >= 0
                    || later.matches(Decision.IDLE)
                    || (anyEnds && sameKind)) {
                return Math.min(end, later.sample());
            }
        }
        return end;
    }

    private int labelOf(Marker marker, boolean byName) {
        for (int label = 0; label < 2; label++) {
            Labelling.TrialClass candidate = labelling.classes().get(label);
            if (byName
                    ? marker.matches(candidate.name())
                    : candidate.markers().stream().anyMatch(marker::matches)) {
                return label;
            }
        }
        return -1;
    }

    private static boolean isPulse(Marker marker) {
        return marker.description().startsWith("Pulse ");
    }

    private InputException noCues() throws IOException {
        List<String> wanted = labelling.classes().stream()
                .flatMap(one -> one.markers().stream())
                .toList();
        Set<String> present = cuesOf(recording);
        recording.markers().forEach(marker -> present.add(marker.label()));
        return new InputException(
                source.name() + " has no marker or phase of either class (" + Words.list(wanted) + "); "
                        + (present.isEmpty() ? "it has none at all" : "it has " + Words.list(present))
                        + ". Name them with --class, such as --class move=T1,T2 --class rest=T0, or take them from a sensor with --movement.");
    }
}
