package org.cortiloop.server.training.speller;

import static org.cortiloop.dsp.input.InputChecks.require;

import java.util.Objects;
import org.cortiloop.decoders.erp.StepwiseRegression;
import org.cortiloop.dsp.input.InputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The flags of stepwise selection. */
@Command
final class StepwiseFlags {
    @Option(names = "--p-enter", paramLabel = "P", description = "Stepwise: add a feature below this p. Default: 0.1.")
    private @Nullable Double pToEnter;

    @Option(names = "--p-remove", paramLabel = "P", description = "Stepwise: remove one above this p. Default: 0.15.")
    private @Nullable Double pToRemove;

    @Option(
            names = "--max-steps",
            paramLabel = "N",
            description = "Stepwise: the most additions and removals. Default: 60.")
    private @Nullable Integer maxSteps;

    boolean anyGiven() {
        return pToEnter != null || pToRemove != null || maxSteps != null;
    }

    StepwiseRegression.Rules rules() {
        StepwiseRegression.Rules usual = StepwiseRegression.Rules.USUAL;
        double enter = Objects.requireNonNullElse(pToEnter, usual.pToEnter());
        double remove = Objects.requireNonNullElse(pToRemove, usual.pToRemove());
        int steps = Objects.requireNonNullElse(maxSteps, usual.maxSteps());
        if (!(enter > 0 && enter <= remove && remove <= 1)) {
            throw new InputException("--p-enter must lie above 0 and not above --p-remove, which is at most 1.");
        }
        require(steps >= 1 && steps <= 300, "--max-steps must lie between 1 and 300.");
        return new StepwiseRegression.Rules(enter, remove, steps);
    }
}
