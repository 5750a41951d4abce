package org.cortiloop.server.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.cortiloop.drivers.amplifier.Amplifier;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.feedback.web.WebServer;
import org.cortiloop.server.console.bedside.Bedside;
import org.cortiloop.server.console.bedside.OpenSession;
import org.cortiloop.server.engine.core.Sender;
import org.cortiloop.server.engine.protocol.AmplifierChoice;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.session.Folders;
import org.cortiloop.server.live.Ending;
import org.cortiloop.server.live.RunOptions;
import org.cortiloop.server.live.SessionState;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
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
            names = "--arm-simulated",
            description =
                    "Arm the simulated stimulator once, with no console. A real one is armed only in the console.")
    private boolean armSimulated;

    @Option(names = "--no-warm-up", description = "Begin some seconds sooner, at the price of slower first steps.")
    private boolean noWarmUp;

    @Mixin
    private ConsoleOptions console;

    final int runSession(Protocol given, AmplifierChoice<?> choice, Amplifier amplifier, boolean startAnyway)
            throws IOException {
        if (durationS != null && !(durationS > 0 && durationS < 1e9)) {
            throw new InputException("--duration must be a number of seconds above 0.");
        }
        Protocol protocol = noWarmUp ? given.withValue("loop.warmUp", false) : given;
        // The session itself tells of another participant's model, and records that it did.
        String foreignModel =
                protocol.foreignModelWarning(protocol.common().participant()).orElse("");
        protocol.warnings().stream()
                .filter(warning -> !warning.equals(foreignModel))
                .forEach(this::warn);
        RunOptions options = options(protocol, startAnyway);
        try (Bedside bedside = new Bedside(true, this::warn)) {
            OpenSession session = bedside.prepare(protocol, choice, amplifier, options);
            if (armSimulated) {
                session.stimulation()
                        .orElseThrow(() ->
                                new InputException("--arm-simulated needs a protocol with a stimulation section."))
                        .armSimulatedWhenReady();
            } else if (session.stimulation().isPresent()) {
                announce("The stimulator stays disarmed until you arm it in the console.");
            }
            Interruption interruption = new Interruption(() -> session.end(Sender.commandLine()));
            try (interruption) {
                WebServer pages = console.serve(bedside, this::announce);
                try (pages) {
                    if (!start && !startAnyway) {
                        announce("Start a run in the console. Ctrl-C ends the session.");
                    }
                    return conclude(bedside.run(session), session.state().progress());
                }
            }
        } finally {
            Folders.deleteIfEmpty(out == null ? options.folder() : null);
        }
    }

    private RunOptions options(Protocol protocol, boolean startAnyway) throws IOException {
        Path folder = null;
        if (protocol.common().loop().recording()) {
            folder = out == null ? console.data().freshSession(protocol.common().participant()) : out;
        } else if (out != null) {
            throw new InputException(
                    "--out has no use while the protocol's loop.recording is false; leave one of them out.");
        }
        return new RunOptions(
                folder, start || startAnyway, durationS, start || durationS != null, List.of(), Sender.commandLine());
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
