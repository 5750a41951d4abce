package org.cortiloop.server.training.classifier;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cortiloop.decoders.classify.Classifier;
import org.cortiloop.decoders.classify.Inputs;
import org.cortiloop.decoders.classify.Labelling;
import org.cortiloop.decoders.classify.Scorer;
import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.statistics.Folds;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.engine.trials.Phase;

/**
 * Recordings and their labelled trials. One thread at a time may play it.
 *
 * @param trials by recording, and in order of time; they do not overlap
 * @param whole every cued trial in one piece, even one that is too brief to count otherwise
 */
public record Dataset(List<TrialRecording> sources, Labelling labelling, List<Trial> trials, List<Trial> whole) {
    /** Makes the scorer for a recording, and again after each change of its settings. */
    public interface Binding {
        Scorer bind(ChannelLayout layout, SignalSettings signal);
    }

    /** Hears of each step of a trial from {@link Labelling#fromS} on, just after its scorer has ended it. */
    public interface Listener {
        /**
         * Takes one step.
         *
         * @param trial its place in {@link #trials}
         * @param sample how many frames had come
         * @param score NaN if the step is invalid, or is held for a stimulus
         * @param inside whether the window begins after the cue, as it must if the step is to be trained on
         */
        void onStep(int trial, long sample, double score, boolean inside);
    }

    public Dataset(List<TrialRecording> sources, Labelling labelling, List<Trial> trials) {
        this(sources, labelling, trials, trials);
    }

    /** The job's recordings, with the trials whose cues lie in its span. Throws {@link InputException} if a class has none. */
    static Dataset of(Job job, Labelling labelling) throws IOException {
        if (!job.intensities().isEmpty()) {
            throw new InputException("--intensities is for models of evoked responses; leave it out.");
        }
        List<TrialRecording> sources = new ArrayList<>();
        List<Trial> trials = new ArrayList<>();
        for (Job.Input input : job.inputs()) {
            TrialRecording source = TrialRecording.of(input.path().toString(), input.recording());
            trials.addAll(new TrialFinder(source, labelling).within(job.spanS(), sources.size()));
            sources.add(source);
        }
        Dataset data = SettingGroups.split(new Dataset(sources, labelling, trials));
        data.requireTrials(1);
        return data;
    }

    /** With the steps invalid that the job leaves out for the watch's alarms. It may read all of the recordings. */
    public Dataset watched(Job job, Inputs inputs) throws IOException {
        List<TrialRecording> watched = new ArrayList<>();
        for (TrialRecording source : sources) {
            List<Phase> rests = trials.stream()
                    .filter(trial -> trial.source() == watched.size()
                            && labelling.name(trial.label()).equalsIgnoreCase(Decision.REST))
                    .map(trial -> new Phase(Decision.REST, trial.cue(), trial.end()))
                    .toList();
            watched.add(source.watched(job, inputs, rests));
        }
        return new Dataset(watched, labelling, trials, whole);
    }

    public Dataset withTrials(List<Trial> others) {
        return new Dataset(sources, labelling, others, whole);
    }

    /** With only the trials in these places, which rise. */
    public Dataset withPlaces(int[] places) {
        return withTrials(IntStream.of(places).mapToObj(trials::get).toList());
    }

    /** Throws {@link InputException} unless each class has this many trials. */
    public void requireTrials(int least) {
        for (int label = 0; label < 2; label++) {
            if (count(label) < least) {
                throw new InputException("The class '" + labelling.name(label) + "' has " + count(label)
                        + " usable trials that last longer than " + Words.number(labelling.fromS()) + " s, and needs "
                        + least + "; add recordings, widen --span, or lower --from-s.");
            }
        }
    }

    /** The pieces of a trial count as one. */
    public long count(int label) {
        return IntStream.range(0, trials.size())
                .filter(i -> trials.get(i).label() == label && !continues(i))
                .count();
    }

    /** A fold for each trial. Each holds a run of neighbouring trials of either class, since neighbours are alike. */
    int[] folds(int foldCount) {
        Folds[] ofClass = {Folds.roundedUp(count(0), foldCount), Folds.roundedUp(count(1), foldCount)};
        long[] seen = new long[2];
        int[] folds = new int[trials.size()];
        for (int i = 0; i < folds.length; i++) {
            int label = trials.get(i).label();
            folds[i] = continues(i) ? folds[i - 1] : ofClass[label].foldOf(seen[label]++);
        }
        return folds;
    }

    /** The same for the trials in these places, which rise. All others get fold 0. */
    public int[] foldsAmong(int[] places, int foldCount) {
        int[] dealt = withPlaces(places).folds(foldCount);
        int[] folds = new int[trials.size()];
        for (int i = 0; i < places.length; i++) {
            folds[places[i]] = dealt[i];
        }
        return folds;
    }

    /** Sentences on the model's contacts that were bad when this was played, or are far noisier than the others. */
    public List<String> cautions(Inputs inputs) throws IOException {
        List<String> cautions = new ArrayList<>();
        for (TrialRecording source : sources) {
            cautions.addAll(source.defects().sentences(source, inputs.reference()));
            new ContactSurvey(source).noiseAmong(inputs.namedChannels()).ifPresent(cautions::add);
        }
        return cautions;
    }

    /** To follow a refusal: which contacts made steps invalid when this was played, or else the given text. */
    public String defectsOr(String otherwise) {
        String found = sources.stream()
                .flatMap(source -> source.defects().sentences(source, List.of()).stream())
                .collect(Collectors.joining(" "));
        return found.isEmpty() ? otherwise : " " + found;
    }

    public double rateHzOf(Trial trial) {
        return sources.get(trial.source()).layout().rateHz();
    }

    /** How many frames {@link #play} reads, for a meter. */
    public long frameCount() {
        return sources.stream()
                .mapToLong(source -> source.recording().sampleCount())
                .sum();
    }

    /**
     * Streams each recording that has trials through a fresh scorer from its first frame, just as the live loop would.
     *
     * @param progress hears of each further number of frames
     */
    public void play(Binding binding, Listener listener, LongConsumer progress) throws IOException {
        for (int source = 0; source < sources.size(); source++) {
            TrialPlayer.play(this, source, binding, listener, progress);
        }
    }

    /** The same, as a task of its own on a meter. */
    public void play(Job.Meter meter, String taskName, Binding binding, Listener listener) throws IOException {
        try (Job.Task task = meter.begin(taskName, frameCount())) {
            play(binding, listener, task::advance);
        }
    }

    /** What the live loop would put out in each trial. */
    public List<TrialScores> score(Classifier classifier, LongConsumer progress) throws IOException {
        List<TrialScores.Builder> scores =
                trials.stream().map(TrialScores.Builder::new).toList();
        play(
                classifier::bind,
                (trial, sample, score, inside) -> scores.get(trial).add(sample, score),
                progress);
        return scores.stream().map(TrialScores.Builder::build).toList();
    }

    private boolean continues(int trial) {
        return trial > 0 && trials.get(trial).sharesOriginWith(trials.get(trial - 1));
    }
}
