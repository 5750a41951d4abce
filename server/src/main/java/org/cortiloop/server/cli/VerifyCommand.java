package org.cortiloop.server.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.server.engine.replay.Verification;
import org.cortiloop.server.engine.session.Seal;
import org.cortiloop.server.engine.session.Session;
import org.cortiloop.server.engine.session.SessionFiles;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "verify",
        description = "Check a session's seal, replay it, and compare every decision with its record.")
final class VerifyCommand extends Subcommand {
    @Parameters(paramLabel = "SESSION", description = "A session folder.")
    private Path folder;

    @Option(
            names = "--seal",
            paramLabel = "HASH",
            description = "The seal that was noted when the session ended, or its first 16 digits or more.")
    private @Nullable String noted;

    @Override
    public Integer call() throws IOException {
        if (noted != null && !noted.matches("\\p{XDigit}{16,64}")) {
            throw new InputException("--seal needs 16 to 64 of the seal's hexadecimal digits, from its beginning.");
        }
        Seal seal = noted == null || !SessionFiles.isSession(folder)
                ? Seal.of(folder)
                : Seal.of(folder).against(noted);
        Optional<String> altered = seal.warning();
        try (Session session = Session.open(folder)) {
            if (altered.isEmpty()) {
                session.warnings().forEach(this::warn);
            }
            Verification verification = Verification.of(session, seal);
            result(
                    verification,
                    (verification.simulated() ? "SIMULATED DATA\n" : "")
                            + (altered.isPresent()
                                    ? verification.difference()
                                    : describe(verification, session.layout().rateHz()) + "\n"
                                            + describe(seal, session)));
            return verification.identical() ? DONE : FAILED;
        } catch (InputException unreadable) {
            String sentence = altered.orElseThrow(() -> unreadable);
            result(Verification.ofUnreadable(seal), sentence);
            return FAILED;
        }
    }

    private static String describe(Seal seal, Session session) {
        double rateHz = session.layout().rateHz();
        return switch (seal.state()) {
            case INTACT -> "Every file is as it was written. The seal is " + seal.hash() + ".";
            case UNFINISHED ->
                String.format(
                        Locale.ROOT,
                        "The seal is unfinished, as after a crash. It vouches for the first %.2f s of %.2f s, and for nothing later.",
                        (double) seal.sealedSamples() / rateHz,
                        (double) session.sampleCount() / rateHz);
            case UNSEALED ->
                "The session is unsealed, since it has format 1: an edit that changes no decision would not show.";
            case BROKEN -> seal.warning().orElseThrow();
        };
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
