package org.cortiloop.server.schema;

import com.fasterxml.jackson.databind.node.ObjectNode;
import org.cortiloop.server.cli.Subcommand;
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
