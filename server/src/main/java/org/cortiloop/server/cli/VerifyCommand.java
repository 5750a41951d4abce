package org.cortiloop.server.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.server.engine.replay.Verification;
import org.cortiloop.server.engine.session.Session;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "verify", description = "Replay a session and compare every decision with its record.")
final class VerifyCommand extends Subcommand {
    @Parameters(paramLabel = "SESSION", description = "A session folder.")
    private Path folder;

    @Override
    public Integer call() throws IOException {
        try (Session session = Session.open(folder)) {
            session.warnings().forEach(this::warn);
            Verification verification = Verification.of(session);
            result(
                    verification,
                    (verification.simulated() ? "SIMULATED DATA\n" : "")
                            + describe(verification, session.layout().rateHz()));
            return verification.identical() ? DONE : FAILED;
        }
    }

    private static String describe(Verification verification, double rateHz) {
        if (!verification.identical()) {
            return "The session does not replay as recorded. " + verification.difference();
        }
        String how = verification.tolerance() == 0
                ? "bit for bit"
                : "to within " + Words.number(verification.tolerance())
                        + ", since another numerics version recorded them";
        return "Identical: " + verification.steps() + " steps replay " + how + "."
                + (verification.complete()
                        ? ""
                        : String.format(
                                Locale.ROOT,
                                " The session is incomplete, and was verified up to the cut at %.2f s.",
                                (double) verification.verifiedSamples() / rateHz));
    }
}
