package org.cortiloop.server.training.speller;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cortiloop.decoders.erp.EpochStream;
import org.cortiloop.decoders.erp.Epoching;
import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.quality.QualityWatch;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Gap;
import org.cortiloop.dsp.signal.StepClock;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.engine.replay.Stretches;
import org.cortiloop.server.engine.settings.Node;
import org.cortiloop.server.engine.settings.SettingsReader;
import org.cortiloop.server.paradigm.speller.SpellerRecording;
import org.cortiloop.server.paradigm.speller.SpellerRecording.Flash;
import org.cortiloop.server.paradigm.speller.SpellerRecording.Letter;
import org.cortiloop.server.training.AlarmExclusion;
import org.cortiloop.server.training.ChannelPatterns;

/**
 * A speller's recording, as far as a command uses it.
 *
 * @param letters with the flashes of the span alone
 * @param signal a session's own settings, for its bad channels and what counts as a defect
 */
record FlashRecording(Job.Input input, SpellerRecording whole, List<Letter> letters, SignalSettings signal) {
    private static final int BLOCK_FRAMES = 256;

    /** So many epochs are looked at to find dead channels, which have a defect in over a quarter of them. */
    private static final int PROBED_EPOCHS = 40;

    /** Takes a sound epoch, which is lent for the call. */
    interface EpochSink {
        void accept(int index, EpochStream stream, long first);
    }

    static FlashRecording of(Job.Input input, SpellerRecording whole, Job job) {
        double rateHz = input.layout().rateHz();
        List<Letter> letters = whole.letters().stream()
                .map(letter -> {
                    List<Flash> within = letter.flashes().stream()
                            .filter(flash -> job.spanS().holds((double) flash.onset() / rateHz))
                            .toList();
                    boolean brokenOff = letter.brokenOff()
                            || 2 * within.size() < letter.flashes().size();
                    return new Letter(letter.wanted(), letter.mixed(), brokenOff, within);
                })
                .filter(letter -> !letter.flashes().isEmpty())
                .toList();
        if (letters.isEmpty()) {
            throw new InputException("No flash lies within --span; widen it.");
        }
        if (letters.stream().anyMatch(Letter::mixed)) {
            job.warn(input.path()
                    + ": Some letters have targets in several rows or columns, so either the matrix is"
                    + " another, or no pause or marker lies between letters. Their text cannot be trusted.");
        }
        if (whole.guessed()) {
            job.warn(input.path() + ": Nothing tells whether its flashes count rows or columns first, so "
                    + whole.numbering().spelling()
                    + " is assumed; if the result looks wrong, set --numbering or --matrix.");
        }
        if (whole.misnamed() > 0) {
            job.warn(
                    input.path() + ": In " + whole.misnamed() + " of "
                            + whole.letters().size()
                            + " letters the targets lie in another cell than the one that is named; check --matrix and --numbering.");
        }
        return new FlashRecording(
                input,
                whole,
                letters,
                SpellerRecording.signalOf(input.recording())
                        .orElseGet(() -> SettingsReader.read(Node.of("signal", Map.of()), SignalSettings.class)));
    }

    /** The first recording's {@link #channels}, or all its voltages for no patterns, that are sound in the others too. */
    static List<String> soundInAll(List<FlashRecording> sources, List<String> given, Consumer<String> warnings)
            throws IOException {
        List<String> patterns = given.isEmpty() ? List.of("*") : given;
        List<String> names = new ArrayList<>(sources.get(0).channels(patterns, warnings));
        for (FlashRecording source : sources.subList(1, sources.size())) {
            Set<Integer> sound = source.channels(patterns, warnings).stream()
                    .map(source.layout()::indexOf)
                    .collect(Collectors.toSet());
            names.removeIf(name ->
                    !sound.contains(source.input().naming(() -> source.layout().indexOf(name))));
        }
        if (names.isEmpty()) {
            throw new InputException("No channel is sound in all of the recordings; use fewer of them.");
        }
        return List.copyOf(names);
    }

    ChannelLayout layout() {
        return input.layout();
    }

    List<Flash> flashes() {
        return letters.stream().flatMap(letter -> letter.flashes().stream()).toList();
    }

    /** Only the letters of which it is known what was attended. Throws {@link InputException} if there are none. */
    FlashRecording labelled() {
        List<Letter> known = letters.stream().filter(Letter::isLabelled).toList();
        if (known.isEmpty()) {
            throw new InputException(input.path() + ": No flash is marked as a target, and no letter is named;"
                    + " this needs a recording of copy spelling.");
        }
        return new FlashRecording(input, whole, known, signal);
    }

    /**
     * The channels that fit some names or patterns. Only a full name gives one that is no
     * voltage, is listed as bad, or is dead.
     */
    private List<String> channels(List<String> patterns, Consumer<String> warnings) throws IOException {
        List<String> names = layout().plainNames();
        BitSet chosen = new BitSet();
        BitSet fitting = new BitSet();
        for (String pattern : patterns) {
            if (ChannelPatterns.isPattern(pattern)) {
                matching(pattern).forEach(fitting::set);
            } else {
                chosen.set(input.naming(() -> layout().indexOf(pattern)));
            }
        }
        signal.badChannels().forEach(bad -> fitting.clear(layout().indexOf(bad)));
        BitSet dead = dead();
        dead.and(fitting);
        dead.andNot(chosen);
        if (!dead.isEmpty()) {
            warnings.accept(
                    input.path() + ": These channels are often flat, saturated or not a number, and are left out: "
                            + Words.list(dead.stream().mapToObj(names::get).toList()) + ".");
        }
        fitting.andNot(dead);
        chosen.or(fitting);
        if (chosen.isEmpty()) {
            throw new InputException(
                    input.path() + ": No sound channel of voltages fits " + Words.list(patterns) + "; the channels are "
                            + Words.list(names) + ". One that is named in full is taken whatever its unit.");
        }
        return chosen.stream().mapToObj(names::get).toList();
    }

    /** Whether each name or pattern fits a channel. */
    boolean hasChannels(List<String> patterns) {
        try {
            return patterns.stream()
                    .allMatch(pattern -> ChannelPatterns.isPattern(pattern)
                            ? matching(pattern).findAny().isPresent()
                            : layout().indexOf(pattern) >= 0);
        } catch (InputException missing) {
            return false;
        }
    }

    /** Plays the recording as the loop would, and hands over the sound ones among epochs that begin in rising order. */
    void cut(Epoching epoching, long[] firsts, Job job, Job.Task task, EpochSink sink) throws IOException {
        Recording recording = input.recording();
        int length = epoching.epochSamples();
        EpochStream stream = input.naming(() -> epoching.open(layout(), signal.qualityLimits(), length + BLOCK_FRAMES));
        float[] frames = new float[BLOCK_FRAMES * layout().count()];
        Deque<Gap> gaps = new ArrayDeque<>(recording.gaps());
        Stretches stale = Stretches.staleIn(recording);
        Stretches alarmed = AlarmExclusion.of(job, input, epoching.channels());
        int next = 0;
        while (next < firsts.length && stream.sample() < recording.sampleCount()) {
            for (; !gaps.isEmpty() && gaps.getFirst().sample() <= stream.sample(); gaps.removeFirst()) {
                stream.restart();
            }
            long end = Math.min(
                    recording.sampleCount(),
                    gaps.isEmpty() ? Long.MAX_VALUE : gaps.getFirst().sample());
            int count = (int) Math.min(BLOCK_FRAMES, end - stream.sample());
            recording.read(stream.sample(), count, frames);
            stream.append(frames, 0, count);
            for (; next < firsts.length && firsts[next] + length <= stream.sample(); next++) {
                if (stream.isSound(firsts[next], length)
                        && !stale.touch(firsts[next], firsts[next] + length)
                        && !alarmed.touch(firsts[next], firsts[next] + length)) {
                    sink.accept(next, stream, firsts[next]);
                }
                task.advance(1);
            }
        }
    }

    private IntStream matching(String pattern) {
        return ChannelPatterns.fitting(pattern, layout(), ChannelPatterns.inputsFor(pattern, layout()));
    }

    /** Those of these channels that are often flat, saturated or not a number. */
    List<String> deadAmong(List<String> channels) throws IOException {
        BitSet dead = dead();
        return channels.stream()
                .filter(name -> dead.get(layout().indexOf(name)))
                .toList();
    }

    private BitSet dead() throws IOException {
        Recording recording = input.recording();
        int length = (int) StepClock.samplesCovering(1, layout().rateHz());
        List<Flash> whole = flashes().stream()
                .filter(flash -> flash.onset() >= 0 && flash.onset() + length <= recording.sampleCount())
                .toList();
        int probes = Math.min(PROBED_EPOCHS, whole.size());
        float[] frames = new float[BLOCK_FRAMES * layout().count()];
        int[] defects = new int[layout().count()];
        for (int probe = 0; probe < probes; probe++) {
            QualityWatch watch =
                    new QualityWatch(layout(), signal.qualityLimits(), new BitSet(), new BitSet(), new BitSet());
            long onset = whole.get((int) ((long) probe * whole.size() / probes)).onset();
            for (int done = 0; done < length; done += BLOCK_FRAMES) {
                int count = Math.min(BLOCK_FRAMES, length - done);
                recording.read(onset + done, count, frames);
                watch.scan(frames, 0, count);
            }
            watch.report((channel, defect, essential) -> defects[channel]++);
        }
        BitSet dead = new BitSet();
        IntStream.range(0, defects.length).filter(c -> 4 * defects[c] > probes).forEach(dead::set);
        return dead;
    }
}
