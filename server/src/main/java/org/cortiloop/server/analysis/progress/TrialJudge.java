package org.cortiloop.server.analysis.progress;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.dsp.filter.Montage;
import org.cortiloop.server.engine.trials.Rejection;
import org.cortiloop.server.engine.trials.Variances;

/** Applies the rejection rules to feedback trials, on the channels that drove the feedback. */
final class TrialJudge {
    /** Of a longer phase only the start is read. */
    private static final double LONGEST_S = 10;

    private final Recording recording;
    private final Montage montage;
    private final int emgChannel;

    private TrialJudge(Recording recording, FeedbackSetup setup, Rejection rules) {
        this.recording = recording;
        montage = setup.montage(setup.protocol().decisiveChannels(recording.layout()));
        emgChannel = rules.emgIndex(recording.layout());
    }

    static List<TrialResult> judge(List<TrialResult> trials, Recording recording, FeedbackSetup setup, Rejection rules)
            throws IOException {
        Map<Integer, List<String>> findings =
                rules.looksAtSignal() ? new TrialJudge(recording, setup, rules).find(trials, rules) : Map.of();
        return trials.stream()
                .map(trial -> {
                    List<String> found = findings.getOrDefault(trial.trial(), List.of());
                    return trial.judged(rules.keeps(trial.trial(), found), rules.reason(trial.trial(), found));
                })
                .toList();
    }

    private Map<Integer, List<String>> find(List<TrialResult> trials, Rejection rules) throws IOException {
        Map<Integer, Variances> moves = new HashMap<>();
        List<Variances> rests = new ArrayList<>();
        for (TrialResult trial : trials) {
            measure(trial.cueS(), trial.moveS()).ifPresent(found -> moves.put(trial.trial(), found));
            // The healthy arm, too, takes a moment to relax.
            measure(trial.cueS() + trial.moveS() + trial.restS() / 4, trial.restS() * 3 / 4)
                    .ifPresent(rests::add);
        }
        List<String> names = IntStream.range(0, montage.outputCount())
                .mapToObj(output -> recording.layout().plainName(montage.channelOf(output)))
                .toList();
        Rejection.Usual usual = Rejection.Usual.of(List.copyOf(moves.values()), rests, names.size());
        Map<Integer, List<String>> findings = new HashMap<>();
        moves.forEach((trial, variances) ->
                findings.put(trial, rules.findings(variances, usual, names, Set.of(), channel -> true)));
        return findings;
    }

    private Optional<Variances> measure(double fromS, double lengthS) throws IOException {
        double rateHz = recording.layout().rateHz();
        long first = Math.round(fromS * rateHz);
        int count = (int) Math.min(Math.round(Math.min(lengthS, LONGEST_S) * rateHz), recording.sampleCount() - first);
        if (count < 3) {
            return Optional.empty();
        }
        float[] frames = new float[Math.multiplyExact(count, recording.layout().count())];
        recording.read(first, count, frames);
        return Optional.of(Variances.of(frames, count, montage, emgChannel));
    }
}
