package org.cortiloop.server.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import org.cortiloop.server.engine.schema.ProtocolSchema;
import picocli.CommandLine.Command;

/** The {@code schema} command. */
@Command(name = "schema", description = "Print the JSON Schema of protocols, with the keys of installed plug-ins.")
public final class SchemaCommand extends Subcommand {
    @Override
    public Integer call() {
        ObjectNode schema = ProtocolSchema.build();
        result(schema, schema.toPrettyString());
        return DONE;
    }
}
