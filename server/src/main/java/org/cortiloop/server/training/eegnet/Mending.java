package org.cortiloop.server.training.eegnet;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.cortiloop.decoders.classify.Inputs;
import org.cortiloop.dsp.input.InputChecks;
import org.cortiloop.dsp.signal.Gap;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.trials.Phase;
import org.cortiloop.server.training.classifier.Dataset;
import org.cortiloop.server.training.classifier.Trial;
import org.cortiloop.server.training.classifier.TrialRecording;

/** The paper's preparation of a data set: its recordings are {@link Mended}, and its trials cut at the gaps that remain. */
final class Mending {
    private Mending() {}

    static Dataset of(Dataset data, Inputs inputs, Consumer<String> warnings) throws IOException {
        List<TrialRecording> sources = new ArrayList<>();
        List<Trial> trials = new ArrayList<>();
        List<Trial> whole = new ArrayList<>();
        for (TrialRecording source : data.sources()) {
            Mended mended = new Mended(source.recording(), channelsOf(source, inputs));
            List<Gap> gaps = mended.gaps();
            for (Trial trial : data.trials()) {
                if (trial.source() == sources.size()) {
                    cut(trial, mended, gaps, trials);
                }
            }
            data.whole().stream()
                    .filter(trial -> trial.source() == sources.size())
                    .forEach(trial -> cut(trial, mended, List.of(), whole));
            sources.add(source.with(mended, events(source, mended), phases(source, mended)));
            if (mended.droppedSamples() + mended.filledHoles() > 0) {
                warnings.accept(source.name() + ": " + mended.droppedSamples() + " dead samples were dropped, "
                        + mended.filledHoles() + " holes of up to 0.1 s filled in, and " + gaps.size()
                        + " gaps kept. The live loop fills in nothing, and may have fewer valid steps.");
            }
        }
        return new Dataset(sources, data.labelling(), trials, whole);
    }

    private static int[] channelsOf(TrialRecording source, Inputs inputs) {
        // This says best what is wrong with a recording that does not fit.
        InputChecks.prefixed(source.name() + ": ", () -> inputs.signalFor(source.layout(), source.signal()));
        return source.layout().indicesOf(inputs.channels());
    }

    private static void cut(Trial trial, Mended mended, List<Gap> gaps, List<Trial> pieces) {
        long from = mended.placeOf(trial.cue());
        long end = mended.placeOf(trial.end());
        for (Gap gap : gaps) {
            if (gap.sample() > from && gap.sample() < end) {
                pieces.add(trial.piece(from, gap.sample(), trial.group()));
                from = gap.sample();
            }
        }
        if (from < end) {
            pieces.add(trial.piece(from, end, trial.group()));
        }
    }

    private static List<Phase> phases(TrialRecording source, Mended mended) {
        return source.phases().stream()
                .map(phase -> new Phase(phase.name(), mended.placeOf(phase.start()), mended.placeOf(phase.end())))
                .toList();
    }

    private static List<Event> events(TrialRecording source, Mended mended) {
        Stream<Event> moved = source.events().stream()
                .filter(event -> !event.is(Event.GAP))
                .map(event -> new Event(
                        event.type(),
                        event.origin(),
                        mended.placeOf(event.sample()),
                        mended.placeOf(event.arrived()),
                        event.details()));
        return Stream.concat(
                        moved, mended.gaps().stream().map(gap -> Event.gap(0).arrivedAt(gap.sample())))
                .sorted(Comparator.comparingLong(Event::arrived))
                .toList();
    }
}
