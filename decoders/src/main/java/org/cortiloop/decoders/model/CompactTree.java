package org.cortiloop.decoders.model;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.POJONode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Reads a JSON object, and keeps each array of fractional numbers as one {@code double[]}, in a quarter of the memory. */
final class CompactTree extends JsonDeserializer<ObjectNode> {
    @Override
    public ObjectNode deserialize(JsonParser parser, DeserializationContext context) throws IOException {
        if (!parser.isExpectedStartObjectToken()) {
            return (ObjectNode) context.handleUnexpectedToken(ObjectNode.class, parser);
        }
        ObjectNode object = context.getNodeFactory().objectNode();
        for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
            parser.nextToken();
            object.set(key, value(parser, context));
        }
        return object;
    }

    private JsonNode value(JsonParser parser, DeserializationContext context) throws IOException {
        return switch (parser.currentToken()) {
            case START_OBJECT -> deserialize(parser, context);
            case START_ARRAY -> array(parser, context);
            case VALUE_NUMBER_FLOAT -> DoubleNode.valueOf(parser.getDoubleValue());
            default -> context.readTree(parser);
        };
    }

    private JsonNode array(JsonParser parser, DeserializationContext context) throws IOException {
        List<JsonNode> items = new ArrayList<>();
        while (parser.nextToken() != JsonToken.END_ARRAY) {
            items.add(value(parser, context));
        }
        return items.stream().allMatch(JsonNode::isDouble)
                ? new POJONode(items.stream().mapToDouble(JsonNode::doubleValue).toArray())
                : context.getNodeFactory().arrayNode().addAll(items);
    }
}
