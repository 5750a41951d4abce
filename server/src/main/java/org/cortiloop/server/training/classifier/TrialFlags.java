package org.cortiloop.server.training.classifier;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.cortiloop.decoders.classify.Labelling;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.training.MovementFlag;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that say which stretches of a recording belong to which class. */
@Command
public final class TrialFlags {
    private static final double USUAL_FROM_S = 1;
    private static final List<List<String>> OWN_PHASES =
            List.of(List.of("right", "left"), List.of(Decision.MOVE, Decision.REST));

    @Option(
            names = "--class",
            paramLabel = "NAME=MARKERS",
            description = "A class and the markers that cue it, such as move=T1,T2; give it twice. Default: a session's"
                    + " phases, or what a model remembers.")
    private List<String> classes = new ArrayList<>();

    @Option(
            names = "--from-s",
            paramLabel = "S",
            description = "A classifier's steps count from this long after each cue. Default: 1.")
    private @Nullable Double fromS;

    @Option(
            names = "--trial-s",
            paramLabel = "S",
            description = "Its trials end this long after their cue. Default: with their marker or phase.")
    private @Nullable Double trialS;

    @Mixin
    private MovementFlag movement = new MovementFlag();

    boolean namesClasses() {
        return !classes.isEmpty();
    }

    /** Whether any of these flags was given. */
    public boolean anyGiven() {
        return namesClasses() || movement.isGiven() || fromS != null || trialS != null;
    }

    /** For training: the classes as given, or else from the recordings' phases. */
    public Dataset dataset(Job job) throws IOException {
        Job paced = paced(job);
        return Dataset.of(paced, labelling(paced));
    }

    /** For scoring: the model's own classes, with whatever the flags change. */
    Dataset dataset(Job job, Labelling learnt) throws IOException {
        Job paced = paced(job);
        return Dataset.of(paced, labelling(paced, learnt));
    }

    private Job paced(Job job) throws IOException {
        return job.with(movement.applyTo(job.inputs(), job.warnings()));
    }

    private Labelling labelling(Job job) throws IOException {
        if (!namesClasses()) {
            return timed(ownPhases(job), USUAL_FROM_S, 0);
        }
        List<Labelling.TrialClass> given = parsed(job);
        // Rest and left are negative whatever the order of the flags, since the paradigms count on that.
        Comparator<Labelling.TrialClass> restLast = Comparator.comparing(one -> is(one, Decision.REST));
        boolean sides = given.stream().anyMatch(one -> is(one, "right"));
        return timed(
                given.stream()
                        .sorted(restLast.thenComparing(one -> sides && is(one, "left")))
                        .toList(),
                USUAL_FROM_S,
                0);
    }

    private Labelling labelling(Job job, Labelling learnt) throws IOException {
        List<Labelling.TrialClass> chosen = new ArrayList<>(learnt.classes());
        if (movement.isGiven()) {
            // The markers of the model's training must not win over the sensor.
            chosen.replaceAll(one -> new Labelling.TrialClass(one.name(), List.of(one.name())));
        }
        for (Labelling.TrialClass given : parsed(job)) {
            int label = is(given, learnt.name(0)) ? 0 : 1;
            if (!is(given, learnt.name(label))) {
                throw new InputException("The model has no class '" + given.name() + "'; its classes are "
                        + learnt.name(0) + " and " + learnt.name(1) + ".");
            }
            chosen.set(label, given);
        }
        return timed(chosen, learnt.fromS(), learnt.trialS());
    }

    private Labelling timed(List<Labelling.TrialClass> chosen, double usualFromS, double usualTrialS) {
        double from = Objects.requireNonNullElse(fromS, usualFromS);
        double length = Objects.requireNonNullElse(trialS, usualTrialS);
        Labelling labelling = new Labelling(chosen, from, length);
        for (String name : chosen.get(0).markers()) {
            if (chosen.get(1).markers().stream().anyMatch(new Marker(0, 0, "", name)::matches)) {
                throw new InputException("The marker '" + name + "' stands for both classes; take it out of one.");
            }
        }
        return labelling;
    }

    private List<Labelling.TrialClass> parsed(Job job) throws IOException {
        List<Labelling.TrialClass> parsed = new ArrayList<>();
        for (String flag : classes) {
            String[] parts = flag.split("=", 2);
            String name = parts[0].strip();
            List<String> markers = Arrays.stream(parts[parts.length - 1].split(",", -1))
                    .map(String::strip)
                    .toList();
            if (name.isEmpty() || markers.contains("")) {
                throw new InputException("--class must be NAME=MARKERS, such as move=T1,T2, not '" + flag + "'.");
            }
            if (parsed.stream().anyMatch(one -> is(one, name))) {
                throw new InputException("The class '" + name + "' is given twice; list its markers in one --class.");
            }
            Marker.requireAll(markers, cuesOf(job));
            parsed.add(new Labelling.TrialClass(name, markers));
        }
        return parsed;
    }

    private static List<Marker> cuesOf(Job job) throws IOException {
        List<Marker> cues = new ArrayList<>();
        for (Job.Input input : job.inputs()) {
            cues.addAll(input.recording().markers());
            TrialFinder.cuesOf(input.recording()).forEach(name -> cues.add(new Marker(0, 0, "", name)));
        }
        return cues;
    }

    private List<Labelling.TrialClass> ownPhases(Job job) throws IOException {
        Set<String> cues = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        for (Job.Input input : job.inputs()) {
            cues.addAll(TrialFinder.cuesOf(input.recording()));
        }
        if (cues.equals(Set.of("idle"))) {
            throw new InputException("No trial was recorded; choose a session in which a run was started.");
        }
        return OWN_PHASES.stream()
                .filter(names -> !movement.isGiven() || names.contains(Decision.MOVE))
                .filter(cues::containsAll)
                .findFirst()
                .orElseThrow(
                        () -> new InputException("Name the two classes, such as --class move=T1,T2 --class rest=T0; "
                                + (cues.isEmpty()
                                        ? "the recordings have no markers."
                                        : "the recordings have " + Words.list(cues) + ".")))
                .stream()
                .map(name -> new Labelling.TrialClass(name, List.of(name)))
                .toList();
    }

    private static boolean is(Labelling.TrialClass one, String name) {
        return one.name().equalsIgnoreCase(name);
    }
}
