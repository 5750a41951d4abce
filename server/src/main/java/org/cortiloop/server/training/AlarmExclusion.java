package org.cortiloop.server.training;

import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.dsp.input.InputChecks;
import org.cortiloop.dsp.input.InputException;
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
        PastAlarms alarms = search.run();
        Stretches leftOut = learning ? alarms.withLeadUp() : alarms.asLive();
        InputChecks.prefixed(name + ": ", () -> alarms.account(leftOut))
                .ifPresent(sentence -> job.warn(name + ": " + sentence));
        return leftOut;
    }
}
