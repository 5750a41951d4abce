package org.cortiloop.server.cli;

import java.util.Map;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code completion} command. */
@Command(name = "completion", description = "Print a completion script for Bash and Zsh.")
public final class CompletionCommand extends Subcommand {
    @CommandLine.Spec
    private CommandLine.Model.CommandSpec self;

    @Override
    public Integer call() {
        String script = AutoComplete.bash(self.root().name(), self.root().commandLine());
        result(Map.of("script", script), script.stripTrailing());
        return DONE;
    }
}
