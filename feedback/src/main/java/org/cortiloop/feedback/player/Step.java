package org.cortiloop.feedback.player;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What the screen needs of a step datagram. */
record Step(
        long seq,
        String phase,
        boolean on,
        boolean valid,
        boolean simulated,
        @Nullable JsonNode scene) {
    private static final ObjectMapper JSON =
            new ObjectMapper().enable(com.fasterxml.jackson.databind.DeserializationFeature.FAIL_ON_TRAILING_TOKENS);
    private static final byte[] SCENE_KEY = "\"scene\":".getBytes(StandardCharsets.US_ASCII);
    private static final Pattern PHASE = Pattern.compile("[a-zA-Z]{1,20}");

    /** Null for anything but a whole step datagram of version 1. Unknown keys are skipped; a malformed phase is idle. */
    static @Nullable Step parse(byte[] datagram, int length) {
        JsonNode json;
        try {
            json = JSON.readTree(datagram, 0, length);
        } catch (IOException e) {
            return null;
        }
        JsonNode seq = json.path("seq");
        if (!json.path("v").isInt()
                || json.path("v").intValue() != 1
                || !(seq.isIntegralNumber() && seq.canConvertToLong() && seq.longValue() >= 0)
                || !json.path("phase").isTextual()
                || !json.path("on").isBoolean()
                || !json.path("valid").isBoolean()) {
            return null;
        }
        String phase = json.path("phase").textValue();
        JsonNode scene = json.path("scene").isObject() ? json.path("scene") : null;
        return new Step(
                seq.longValue(),
                PHASE.matcher(phase).matches() ? phase : "idle",
                json.path("on").booleanValue(),
                json.path("valid").booleanValue(),
                json.path("simulated").booleanValue(),
                scene);
    }

    /** A quick look that allocates nothing, for when no page needs the step. */
    static boolean hasScene(byte[] datagram, int length) {
        for (int at = 0; at + SCENE_KEY.length <= length; at++) {
            if (Arrays.equals(datagram, at, at + SCENE_KEY.length, SCENE_KEY, 0, SCENE_KEY.length)) {
                return true;
            }
        }
        return false;
    }

    boolean flashes() {
        return scene != null && scene.has("flashes");
    }

    /** The message for the pages. It is written afresh, so that no stray byte of a datagram reaches them. */
    String toJson() {
        return "{\"seq\":" + seq + ",\"phase\":\"" + phase + "\",\"on\":" + on + ",\"valid\":" + valid
                + ",\"simulated\":" + simulated + (scene == null ? "" : ",\"scene\":" + scene) + "}";
    }
}
