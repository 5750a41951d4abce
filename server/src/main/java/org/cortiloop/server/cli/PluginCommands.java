package org.cortiloop.server.cli;

import java.util.List;
import org.cortiloop.drivers.plugin.Plugins;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** Adds a plug-in's command whole or not at all: picocli registers a command before it checks it. */
final class PluginCommands {
    private PluginCommands() {}

    static void add(CommandSpec parent, String name, CommandLine command) {
        List<String> aliases = List.of(command.getCommandSpec().aliases());
        for (String taken : parent.subcommands().keySet()) {
            if (taken.equals(name) || aliases.contains(taken)) {
                throw Plugins.nameTaken(taken);
            }
        }
        try {
            parent.addSubcommand(name, command);
        } catch (RuntimeException e) {
            parent.removeSubcommand(name);
            throw e;
        }
    }
}
