package org.cortiloop.server.training;

import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.dsp.input.InputChecks;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.watch.SignalTrouble;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.engine.replay.PastAlarms;
import org.cortiloop.server.engine.replay.Stretches;
import org.cortiloop.server.engine.trials.SelfPaced;

/** What the watch's alarms keep out of a training or an evaluation. */
public final class AlarmExclusion {
    /** Finds a recording's alarms, which may mean reading all of it. */
    public interface Search {
        PastAlarms run() throws IOException;
    }

    /** Each trainer has its own way with samples that stand still, such as dropping the channel, and a unit harms no fit. */
    private static final Set<SignalTrouble> KEPT = Set.of(SignalTrouble.HELD, SignalTrouble.SCALE);

    private AlarmExclusion() {}

    /** For a model that reads these channels, and knows no phase of rest. */
    public static Stretches of(Job job, Job.Input input, List<String> channels) throws IOException {
        BitSet read = new BitSet();
        IntStream.of(input.naming(() -> input.layout().indicesOf(channels))).forEach(read::set);
        return of(
                job,
                input.path().toString(),
                input.recording(),
                () -> PastAlarms.of(input.recording(), read, List.of()));
    }

    /** Tells the user of them. Throws {@link InputException} if next to nothing would be left. */
    public static Stretches of(Job job, String name, Recording recording, Search search) throws IOException {
        boolean learning = job.watching() == Job.Watching.WITH_LEAD_UP;
        // Whoever turned a session's watch off has seen scores under what would have been an alarm.
        boolean wasOff = SelfPaced.sessionOf(recording)
                .filter(session -> !session.protocol().common().watch().enabled())
                .isPresent();
        if (job.watching() == Job.Watching.OFF || (wasOff && !learning)) {
            return new Stretches();
        }
        double endSample = job.spanS().to() * recording.layout().rateHz();
        PastAlarms all = search.run().only(episode -> episode.from() < endSample);
        all.episodes().stream()
                .map(PastAlarms.Episode::alarm)
                .filter(alarm -> alarm.kind() == SignalTrouble.SCALE)
                .findFirst()
                .ifPresent(alarm -> job.warn(name + ": The watch sees " + alarm.finding()
                        + ", and would stop a live run. " + alarm.advice()));
        PastAlarms alarms = all.only(episode -> !KEPT.contains(episode.alarm().kind()));
        Stretches leftOut = learning ? alarms.withLeadUp() : alarms.asLive();
        InputChecks.prefixed(name + ": ", () -> alarms.account(leftOut))
                .ifPresent(sentence -> job.warn(name + ": " + sentence));
        return leftOut;
    }
}
