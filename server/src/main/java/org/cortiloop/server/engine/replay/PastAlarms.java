package org.cortiloop.server.engine.replay;

import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.StepClock;
import org.cortiloop.server.engine.core.Alarm;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Numerics;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.session.Session;
import org.cortiloop.server.engine.trials.Phase;
import org.cortiloop.server.engine.trials.SelfPaced;
import org.jspecify.annotations.Nullable;

/** The alarms of the watch in a recording: those that a session recorded, or else those that it raises when it is run. */
public final class PastAlarms {
    /** The slowest of the watch's rules rings when trouble has lasted this long. */
    public static final double LEAD_UP_S = 5;

    private static final double USUAL_STEP_MS = 40;

    /** With less than a tenth left, the fault lies with the whole recording. */
    private static final double MOST_SHARE = 0.9;

    /**
     * One alarm, from the step that raised it up to the step that was valid again.
     *
     * @param alarm as it was raised
     */
    public record Episode(Alarm alarm, long from, long end) {}

    private final List<Episode> episodes;
    private final List<Episode> spells;
    private final double rateHz;
    private final long sampleCount;

    private PastAlarms(List<Episode> episodes, List<Episode> spells, double rateHz, long sampleCount) {
        this.episodes = episodes;
        this.spells = spells;
        this.rateHz = rateHz;
        this.sampleCount = sampleCount;
    }

    /**
     * For a recording as it is stored.
     *
     * @param read the channels on which trouble is an alarm by itself; on others it must be widespread
     * @param phases the watch expects the patient to recover in those of rest
     */
    public static PastAlarms of(Recording recording, BitSet read, List<Phase> phases) throws IOException {
        Protocol protocol =
                SelfPaced.sessionOf(recording).map(Session::protocol).orElse(null);
        return of(recording, Playback.inputsOf(recording), protocol, read, phases, USUAL_STEP_MS);
    }

    /** The same, with the events and the protocol that go with it, and for a loop of this step. */
    public static PastAlarms of(
            Recording recording,
            List<Event> inputs,
            @Nullable Protocol protocol,
            BitSet read,
            List<Phase> phases,
            double stepMs)
            throws IOException {
        Optional<Session> watched = SelfPaced.sessionOf(recording)
                .filter(session -> protocol != null
                        && protocol.numerics() != Numerics.V1
                        && protocol.common().watch().enabled());
        List<Event> events = watched.isPresent()
                ? watched.get().events()
                : WatchRun.eventsOf(recording, inputs, protocol, read, phases, stepMs);
        return new PastAlarms(
                episodesOf(events, false),
                episodesOf(events, true),
                recording.layout().rateHz(),
                recording.sampleCount());
    }

    /** The same with only some of the episodes. */
    public PastAlarms only(Predicate<Episode> kept) {
        return new PastAlarms(
                episodes.stream().filter(kept).toList(),
                spells.stream().filter(kept).toList(),
                rateHz,
                sampleCount);
    }

    /** In order of their start. Those of different kinds may overlap. */
    public List<Episode> episodes() {
        return episodes;
    }

    /** The episodes, cut wherever one spread or shrank, so that each names the channels of its own time. */
    public List<Episode> spells() {
        return spells;
    }

    /** Holds the sample at which each step ends that the live loop made invalid. */
    public Stretches asLive() {
        return from(0);
    }

    /** What nothing may learn from: the alarms, and the trouble that led up to each. */
    public Stretches withLeadUp() {
        return from(StepClock.samplesCovering(LEAD_UP_S, rateHz));
    }

    /**
     * Says what these stretches of it leave out, if anything.
     *
     * @throws InputException if that is nearly all
     */
    public Optional<String> account(Stretches leftOut) {
        if (episodes.isEmpty()) {
            return Optional.empty();
        }
        Episode longest = Collections.max(
                episodes, Comparator.comparingLong(one -> Math.min(sampleCount, one.end()) - one.from()));
        long samples = leftOut.samplesBefore(sampleCount);
        String seen = String.format(
                Locale.ROOT, "%s from %.1f s", longest.alarm().finding(), (double) longest.from() / rateHz);
        if ((double) samples > MOST_SHARE * (double) sampleCount) {
            throw new InputException(
                    "The watch sees " + seen + ", and its alarms leave next to nothing of the recording. "
                            + longest.alarm().advice()
                            + " Leave a bad channel out, or add --no-watch if the signal is meant to be so, as a test signal is.");
        }
        return Optional.of(String.format(
                Locale.ROOT,
                "%.1f of %.1f s are left out for %s %s; --no-watch keeps them.",
                (double) samples / rateHz,
                (double) sampleCount / rateHz,
                episodes.size() == 1
                        ? "an alarm of the watch, which saw"
                        : episodes.size() + " alarms of the watch, which in the longest saw",
                seen));
    }

    private Stretches from(long leadUpSamples) {
        Stretches stretches = new Stretches();
        episodes.forEach(one -> stretches.add(Math.max(0, one.from() - leadUpSamples), one.end()));
        return stretches;
    }

    private static List<Episode> episodesOf(List<Event> events, boolean cutAtChanges) {
        List<Episode> episodes = new ArrayList<>();
        Map<String, Integer> lasting = new HashMap<>();
        for (Event event : events) {
            boolean cut = cutAtChanges && event.is(Alarm.CHANGED);
            if ((cut || event.is(Alarm.ENDED)) && lasting.containsKey(event.text("kind"))) {
                int place = Objects.requireNonNull(lasting.remove(event.text("kind")));
                Episode open = episodes.get(place);
                episodes.set(place, new Episode(open.alarm(), open.from(), event.arrived()));
            }
            if (cut || event.is(Alarm.RAISED)) {
                lasting.put(event.text("kind"), episodes.size());
                episodes.add(new Episode(Alarm.of(event), event.arrived(), Long.MAX_VALUE));
            }
        }
        return List.copyOf(episodes);
    }
}
