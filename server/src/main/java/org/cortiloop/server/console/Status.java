package org.cortiloop.server.console;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.cortiloop.drivers.amplifier.AmplifierStatus;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.console.bedside.Bedside;
import org.cortiloop.server.console.bedside.Connection;
import org.cortiloop.server.console.bedside.Course;
import org.cortiloop.server.console.bedside.OpenSession;
import org.cortiloop.server.console.bedside.Trouble;
import org.cortiloop.server.console.scope.Scope;
import org.cortiloop.server.live.Ending;
import org.cortiloop.server.live.SessionState;
import org.jspecify.annotations.Nullable;

/** The answer of {@code /api/v1/status}. Pages get it often, so what seldom changes has routes of its own. */
final class Status {
    private static final AmplifierStatus DISCONNECTED =
            new AmplifierStatus(AmplifierStatus.State.IDLE, "No amplifier is connected.");

    private Status() {}

    static Map<String, @Nullable Object> of(Bedside bedside, String patientPath) {
        Connection connection = bedside.connection();
        OpenSession session = bedside.latest() instanceof OpenSession latest ? latest : null;
        SessionState.Progress progress =
                session == null ? null : session.state().progress();
        Scope scope = connection == null ? null : connection.scope();
        Map<String, @Nullable Object> status = new LinkedHashMap<>();
        status.put("stage", stageOf(connection));
        status.put("oneSession", bedside.isForOneSession());
        status.put(
                "participant",
                session == null ? null : session.protocol().common().participant());
        status.put(
                "paradigm",
                session == null ? null : session.protocol().paradigmType().name());
        status.put("amplifier", amplifierOf(connection));
        status.put(
                "driver",
                connection == null ? null : connection.choice().driver().name());
        status.put("stream", scope == null ? null : streamOf(scope));
        status.put("impedancesKohm", connection == null ? Map.of() : connection.impedancesKohm());
        status.put("screens", bedside.player().screenCount());
        status.put("patientPath", patientPath);
        status.put("troubles", Trouble.at(bedside));
        status.put("session", session == null ? null : sessionOf(session));
        status.put("warnings", session == null ? List.of() : session.state().warnings());
        status.put("summary", progress == null ? null : progress.summary().toJson());
        status.put("results", progress == null ? "" : progress.summary().resultsText());
        status.put("decision", progress == null ? null : decisionOf(progress.decision()));
        return status;
    }

    /** Changes whenever something does that an operator is waiting to see. It allocates nothing. */
    static int fingerprint(Bedside bedside) {
        Connection connection = bedside.connection();
        int print = stageOf(connection).hashCode() + 31 * bedside.player().screenCount();
        if (connection != null) {
            print = 31 * print
                    + System.identityHashCode(connection.amplifier())
                    + System.identityHashCode(connection.scope());
        }
        if (connection instanceof OpenSession session) {
            Course course = session.course();
            print = 31 * (31 * (31 * print + course.trialInRun()) + course.runs())
                    + 1021 * course.alarms().size()
                    + course.noteCount()
                    + session.changeCount();
        }
        return print;
    }

    static Map<String, String> amplifierOf(@Nullable Connection connection) {
        AmplifierStatus amplifier = connection == null ? DISCONNECTED : connection.amplifier();
        return Map.of("state", amplifier.state().name().toLowerCase(Locale.ROOT), "message", amplifier.message());
    }

    private static ObjectNode decisionOf(Decision decision) {
        ObjectNode json = Api.JSON.valueToTree(decision);
        json.remove(List.of("columnNames", "columns", "scene"));
        for (int i = 0; i < decision.columnNames.size(); i++) {
            json.put(
                    decision.columnNames.get(i),
                    Double.isFinite(decision.columns[i]) ? (Double) decision.columns[i] : null);
        }
        return json;
    }

    private static String stageOf(@Nullable Connection connection) {
        if (!(connection instanceof OpenSession session)) {
            return connection == null ? "idle" : "preview";
        } else if (session.state().ending() != null) {
            return "closing";
        } else if (session.scope() == null) {
            return "preparing";
        } else if (session.course().isPaused()) {
            return "paused";
        }
        return session.course().isRunning() ? "running" : "ready";
    }

    private static Map<String, Object> streamOf(Scope scope) {
        StreamInfo stream = scope.stream();
        return Map.of(
                "tag",
                System.identityHashCode(scope),
                "device",
                stream.device(),
                "simulated",
                stream.simulated(),
                "playedBack",
                stream.playedBack(),
                "rateHz",
                stream.layout().rateHz(),
                "channelCount",
                stream.layout().count());
    }

    private static Map<String, @Nullable Object> sessionOf(OpenSession session) {
        Course course = session.course();
        Path folder = session.folder();
        Ending ending = session.state().ending();
        Map<String, @Nullable Object> json = new LinkedHashMap<>();
        json.put("tag", System.identityHashCode(session));
        json.put("id", folder == null ? null : String.valueOf(folder.getFileName()));
        json.put("runs", course.runs());
        json.put("trialInRun", course.trialInRun());
        json.put("trials", course.trials());
        json.put("noteCount", course.noteCount());
        json.put("changeCount", session.changeCount());
        json.put("dataAgeMs", course.dataAgeMs());
        json.put("screenDelayMs", course.screenDelayMs());
        json.put("calibrates", session.calibrates());
        json.put("ended", ending == null ? null : ending.reason());
        return json;
    }
}
