package org.cortiloop.decoders.model;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.POJONode;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;

/** SHA-256 over what a JSON value means, so that blanks, line ends, the order of keys and the spelling of numbers do not count. */
final class ModelChecksum {
    private ModelChecksum() {}

    static String of(JsonNode value) {
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            try (DataOutputStream out = new DataOutputStream(
                    new java.security.DigestOutputStream(OutputStream.nullOutputStream(), digest))) {
                add(value, out);
            }
            return HexFormat.of().formatHex(digest.digest());
        } catch (IOException | java.security.NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Stored models depend on every byte that this writes. */
    private static void add(JsonNode value, DataOutputStream out) throws IOException {
        if (value.isObject()) {
            List<String> keys = new ArrayList<>();
            value.fieldNames().forEachRemaining(keys::add);
            keys.sort(Comparator.naturalOrder());
            out.writeByte('{');
            for (String key : keys) {
                addText(key, out);
                add(value.get(key), out);
            }
            out.writeByte('}');
        } else if (value.isArray()) {
            out.writeByte('[');
            for (JsonNode item : value) {
                add(item, out);
            }
            out.writeByte(']');
        } else if (value instanceof POJONode compact && compact.getPojo() instanceof double[] numbers) {
            out.writeByte('[');
            for (double number : numbers) {
                addNumber(number, out);
            }
            out.writeByte(']');
        } else if (value.isNumber()) {
            addNumber(value.doubleValue(), out);
        } else if (value.isTextual()) {
            addText(value.asText(), out);
        } else {
            out.writeBytes(value.asText());
        }
    }

    private static void addNumber(double number, DataOutputStream out) throws IOException {
        out.writeByte('#');
        // Adding zero turns -0.0 into 0, as some formatters do.
        out.writeDouble(number + 0.0);
    }

    private static void addText(String text, DataOutputStream out) throws IOException {
        out.writeByte('"');
        out.writeInt(text.length());
        out.writeChars(text);
    }
}
