package org.cortiloop.server.analysis.progress;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.cortiloop.dsp.statistics.Descriptive;
import org.cortiloop.server.engine.core.Alarm;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.protocol.Appearance;
import org.cortiloop.server.engine.protocol.ParadigmType;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.session.Seal;
import org.cortiloop.server.engine.session.Session;
import org.cortiloop.server.engine.session.SessionInfo;
import org.jspecify.annotations.Nullable;

/**
 * What can be said of a session of any paradigm: what it was, what was lost and how late it ran.
 *
 * @param hand the side that was trained, such as "left" or "left, then right"; null if the task shows no hand
 * @param latencyUs from a block's arrival to its datagram; null for a replay or a session that was cut short
 * @param screenDelayMs from a decision to the patient's screen; null if no screen reported
 * @param remarks the operator's notes and the warnings
 */
public record SessionFacts(
        String name,
        String participant,
        String paradigm,
        @Nullable String hand,
        String startedAt,
        boolean simulated,
        boolean playedBack,
        boolean replayed,
        boolean complete,
        double durationS,
        long steps,
        long invalidSteps,
        int gaps,
        long lostSamples,
        @Nullable Long missedDeadlines,
        @Nullable Spread latencyUs,
        @Nullable Spread screenDelayMs,
        List<Remark> remarks) {

    /** The median, the 99th percentile and the worst. */
    public record Spread(double p50, double p99, double max) {}

    /** Its kind is {@code note} or {@code warning}. */
    public record Remark(double timeS, String kind, String text) {}

    public static SessionFacts of(Path folder, Session session) throws IOException {
        return of(folder, session, Steps.of(session));
    }

    static SessionFacts of(Path folder, Session session, Steps steps) {
        SessionInfo info = session.info();
        double rateHz = session.layout().rateHz();
        Map<String, Object> end = session.end().map(Event::details).orElse(Map.of());
        List<Event> gaps =
                session.events().stream().filter(event -> event.is(Event.GAP)).toList();
        Seal seal = session.sealAtAGlance();
        Stream<Remark> altered = seal.warning().map(text -> new Remark(0, Event.WARNING, text)).stream();
        Path whole = folder.toAbsolutePath().normalize();
        return new SessionFacts(
                String.valueOf(whole.getFileName()),
                info.participant(),
                info.paradigm(),
                handOf(session),
                info.startedAt(),
                info.simulated(),
                info.playedBack(),
                info.replayed(),
                session.isComplete(),
                (double) session.sampleCount() / rateHz,
                steps.count(),
                steps.invalidCount(),
                gaps.size(),
                gaps.stream().mapToLong(gap -> gap.toGap().lostSamples()).sum(),
                end.get("missedDeadlines") instanceof Number missed ? missed.longValue() : null,
                latency(end.get("latencyUs")),
                screenDelay(session.events()),
                Stream.concat(
                                altered,
                                session.events().stream()
                                        .filter(event -> Set.of(Event.WARNING, Event.NOTE, Alarm.RAISED, Alarm.ENDED)
                                                .contains(event.type()))
                                        .map(event -> new Remark(
                                                (double) event.sample() / rateHz,
                                                event.type(),
                                                event.text(event.is(Event.NOTE) ? "text" : "message"))))
                        .toList());
    }

    public static boolean anyPlayedBack(List<SessionFacts> sessions) {
        return sessions.stream().anyMatch(SessionFacts::playedBack);
    }

    private static @Nullable String handOf(Session session) {
        if (!ParadigmType.named(session.info().paradigm())
                .appearance()
                .picture()
                .equals(Appearance.Picture.HAND)) {
            return null;
        }
        Protocol protocol = session.protocol();
        Set<String> sides = new LinkedHashSet<>();
        for (Event event : session.events()) {
            if (event.is(Event.CHANGE)) {
                protocol = protocol.after(event);
            } else if (event.is(Event.START)) {
                sides.add(protocol.common().feedback().player().hand().name().toLowerCase(Locale.ROOT));
            }
        }
        return sides.isEmpty() ? null : String.join(", then ", sides);
    }

    private static @Nullable Spread latency(@Nullable Object stored) {
        return stored instanceof Map<?, ?> figures
                        && figures.get("p50") instanceof Number median
                        && figures.get("p99") instanceof Number high
                        && figures.get("max") instanceof Number worst
                ? new Spread(median.doubleValue(), high.doubleValue(), worst.doubleValue())
                : null;
    }

    private static @Nullable Spread screenDelay(List<Event> events) {
        double[] delays = Measures.values(
                events,
                event -> event.is(Event.SCREEN_DELAY) && event.details().get("delayMs") instanceof Number ms
                        ? ms.doubleValue()
                        : null);
        return delays.length == 0
                ? null
                : new Spread(
                        Descriptive.median(delays),
                        Descriptive.quantile(delays, 0.99),
                        Descriptive.quantile(delays, 1));
    }
}
