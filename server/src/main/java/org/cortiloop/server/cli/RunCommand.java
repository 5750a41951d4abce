package org.cortiloop.server.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.cortiloop.server.engine.protocol.AmplifierChoice;
import org.cortiloop.server.engine.protocol.Protocol;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "run", description = "Run a live session.")
final class RunCommand extends LiveCommand {
    @Parameters(paramLabel = "PROTOCOL", description = "A YAML or JSON protocol file.")
    private Path file;

    @Override
    public Integer call() throws IOException {
        Protocol protocol = Protocol.read(file);
        AmplifierChoice<?> choice = protocol.amplifier();
        choice.layout().ifPresent(layout -> protocol.createParadigm(layout).close());
        return runSession(protocol, choice, choice.create(), false);
    }
}
