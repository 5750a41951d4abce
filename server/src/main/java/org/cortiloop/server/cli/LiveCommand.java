package org.cortiloop.server.cli;

import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.cortiloop.drivers.amplifier.Amplifier;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.feedback.player.Player;
import org.cortiloop.feedback.udp.UdpTarget;
import org.cortiloop.feedback.web.Routes;
import org.cortiloop.feedback.web.WebServer;
import org.cortiloop.server.live.Ending;
import org.cortiloop.server.live.LiveSession;
import org.cortiloop.server.live.RunOptions;
import org.cortiloop.server.live.SessionState;
import org.cortiloop.server.protocol.AmplifierChoice;
import org.cortiloop.server.protocol.Protocol;
import org.cortiloop.server.session.SessionFiles;
import org.cortiloop.server.status.StatusRoutes;
import org.cortiloop.server.warmup.WarmUp;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What {@code run} and {@code demo} share: their flags, and a session with its pages. */
abstract class LiveCommand extends Subcommand {
    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "The session folder, new or empty. Default: under ./sessions.")
    private @Nullable Path out;

    @Option(names = "--start", description = "Begin a run at once, with no operator, and end with it.")
    private boolean start;

    @Option(names = "--duration", paramLabel = "SECONDS", description = "End after this much signal.")
    private @Nullable Double durationS;

    @Option(
            names = "--port",
            paramLabel = "N",
            defaultValue = "8420",
            description = "The pages' port; 0 picks a free one. Default: ${DEFAULT-VALUE}.")
    private int port;

    final int runSession(Protocol protocol, AmplifierChoice<?> choice, Amplifier amplifier, boolean startAnyway)
            throws IOException {
        if (durationS != null && !(durationS > 0 && durationS < 1e9)) {
            throw new InputException("--duration must be a number of seconds above 0.");
        }
        protocol.warnings().forEach(this::warn);
        PrometheusMeterRegistry meters = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
        new JvmMemoryMetrics().bindTo(meters);
        Routes routes = new Routes();
        try (Player player = Player.listen(
                        Ports.loopback("", 0), protocol.common().feedback().player());
                LiveSession session =
                        new LiveSession(protocol, choice, amplifier, options(protocol, player, startAnyway), meters)) {
            player.addRoutes(routes);
            StatusRoutes.add(routes, protocol, session, player, meters);
            Interruption interruption =
                    new Interruption(() -> session.state().end(Ending.normal("The operator ended the session.")));
            try (interruption;
                    WebServer pages = WebServer.start(Ports.loopback("--port", port), routes)) {
                announce("Console:          " + pages.uri() + "\nPatient's screen: "
                        + pages.uri().resolve("patient"));
                if (!start && !startAnyway) {
                    announce("Start a run in the console. Ctrl-C ends the session.");
                }
                if (protocol.common().loop().warmUp()) {
                    WarmUp.run(protocol, choice.driver(), () -> session.state().ending() != null);
                }
                return conclude(session.run(this::warn), session.state().progress());
            }
        }
    }

    private RunOptions options(Protocol protocol, Player player, boolean startAnyway) {
        Path folder = null;
        if (protocol.common().loop().recording()) {
            folder = out == null ? SessionFiles.freshFolder(protocol.common().participant()) : out;
        } else if (out != null) {
            throw new InputException(
                    "--out has no use while the protocol's loop.recording is false; leave one of them out.");
        }
        return new RunOptions(
                folder,
                start || startAnyway,
                durationS,
                start || durationS != null,
                List.of(UdpTarget.json(player.udpAddress())));
    }

    private int conclude(Ending ending, SessionState.@Nullable Progress progress) {
        Throwable fault = ending.fault();
        if (fault instanceof InputException refused) {
            throw refused;
        }
        if (progress != null) {
            Map<String, @Nullable Object> json = progress.summary().toJson();
            json.put(fault == null ? "ended" : "error", ending.reason());
            result(
                    json,
                    (fault == null ? ending.reason() + "\n" : "")
                            + progress.summary().describe());
        } else if (fault == null) {
            result(
                    Map.of("ended", ending.reason(), "samples", 0),
                    ending.reason() + " No signal had come, so nothing was recorded.");
        }
        if (fault != null) {
            throw new SessionFailure(ending.reason(), fault, progress != null);
        }
        return DONE;
    }
}
