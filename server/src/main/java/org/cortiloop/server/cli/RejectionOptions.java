package org.cortiloop.server.cli;

import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.server.engine.trials.Rejection;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say which trials an analysis leaves out. */
final class RejectionOptions {
    @Option(
            names = "--emg",
            paramLabel = "CHANNEL",
            description = "Reject trials with muscle activity on this channel of the healthy arm.")
    private @Nullable String emgChannel;

    @Option(
            names = "--emg-factor",
            paramLabel = "N",
            description = "EMG power over N times that at rest rejects. Default: ${DEFAULT-VALUE}.")
    private double emgFactor = Rejection.USUAL_EMG_FACTOR;

    @Option(
            names = "--variance-factor",
            paramLabel = "N",
            description = "Variance over N times the usual rejects. Default: 8.")
    private @Nullable Double varianceFactor;

    @Option(names = "--no-rejection", description = "Reject no trial for its variance.")
    private boolean none;

    @Option(names = "--keep", split = ",", paramLabel = "TRIAL", description = "Keep these trials whatever was found.")
    private Set<Integer> keep = new HashSet<>();

    @Option(names = "--reject", split = ",", paramLabel = "TRIAL", description = "Reject these trials as well.")
    private Set<Integer> reject = new HashSet<>();

    /** Takes whether the command rejects by variance when no flag says so. */
    Rejection rules(boolean byVariance) {
        if (none && varianceFactor != null) {
            throw new InputException("--no-rejection and --variance-factor contradict each other; leave one out.");
        }
        double usual = byVariance && !none ? Rejection.USUAL_VARIANCE_FACTOR : Double.POSITIVE_INFINITY;
        return new Rejection(Objects.requireNonNullElse(varianceFactor, usual), emgChannel, emgFactor, keep, reject);
    }
}
