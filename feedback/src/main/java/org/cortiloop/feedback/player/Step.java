package org.cortiloop.feedback.player;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the screen needs of a step datagram. */
record Step(long seq, String phase, boolean on, boolean valid, boolean simulated) {
    private static final JsonFactory JSON = new JsonFactory();
    private static final List<String> PHASES = List.of("idle", "move", "rest", "cue", "hold", "baseline");

    /** Null for anything but a whole step datagram of version 1. Unknown keys are skipped; unknown phases are idle. */
    static @Nullable Step parse(byte[] datagram, int length) {
        try (JsonParser parser = JSON.createParser(datagram, 0, length)) {
            return parser.nextToken() == JsonToken.START_OBJECT ? readFields(parser) : null;
        } catch (IOException e) {
            return null;
        }
    }

    private static @Nullable Step readFields(JsonParser parser) throws IOException {
        long version = 0;
        long seq = -1;
        String phase = null;
        Boolean on = null;
        Boolean valid = null;
        boolean simulated = false;
        for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
            JsonToken value = parser.nextToken();
            switch (key) {
                case "v" -> version = value == JsonToken.VALUE_NUMBER_INT ? parser.getLongValue() : 0;
                case "seq" -> seq = value == JsonToken.VALUE_NUMBER_INT ? parser.getLongValue() : -1;
                case "phase" -> phase = value == JsonToken.VALUE_STRING ? parser.getText() : null;
                case "on" -> on = parser.getBooleanValue();
                case "valid" -> valid = parser.getBooleanValue();
                case "simulated" -> simulated = parser.getBooleanValue();
                default -> {}
            }
            parser.skipChildren();
        }
        if (version != 1 || seq < 0 || phase == null || on == null || valid == null || parser.nextToken() != null) {
            return null;
        }
        return new Step(seq, PHASES.contains(phase) ? phase : "idle", on, valid, simulated);
    }

    /** The message for the pages. It is written afresh, so that no stray byte of a datagram reaches them. */
    String toJson() {
        return "{\"seq\":" + seq + ",\"phase\":\"" + phase + "\",\"on\":" + on + ",\"valid\":" + valid
                + ",\"simulated\":" + simulated + "}";
    }
}
