package org.cortiloop.feedback.udp;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * A datagram between a player and the server, other than a step. None of them is a command.
 *
 * @param number the id of a flash, or the {@code seq} of a step
 * @param playerMs when the player sent a probe, on its own clock
 * @param serverMs on the server's clock: when it answered a probe, or when a flash was drawn
 * @param delayMs from a step's arrival to the report that its change was drawn
 */
public record Reply(Type type, long number, double playerMs, double serverMs, double delayMs) {
    /** All go from the player to the server but {@code CLOCK}, which answers {@code PROBE}. */
    public enum Type {
        PROBE,
        CLOCK,
        FLASH,
        DRAWN
    }

    private static final ObjectMapper JSON = new ObjectMapper();

    public static Reply probe(double playerMs) {
        return new Reply(Type.PROBE, 0, playerMs, 0, 0);
    }

    public static Reply flash(long id, double serverMs) {
        return new Reply(Type.FLASH, id, 0, serverMs, 0);
    }

    public static Reply drawn(long seq, double delayMs) {
        return new Reply(Type.DRAWN, seq, 0, 0, delayMs);
    }

    /** The monotonic clock that both ends use, each its own. */
    public static double nowMs() {
        return (double) System.nanoTime() / 1e6;
    }

    /** Null for anything but a whole reply of version 1. */
    public static @Nullable Reply parse(byte[] datagram, int length) {
        try {
            JsonNode json = JSON.readTree(datagram, 0, length);
            if (json.path("v").intValue() != 1) {
                return null;
            }
            return switch (json.path("type").asText()) {
                case "probe" -> probe(number(json, "playerMs"));
                case "clock" -> new Reply(Type.CLOCK, 0, number(json, "playerMs"), number(json, "serverMs"), 0);
                case "flash" -> flash((long) number(json, "id"), number(json, "serverMs"));
                case "drawn" -> drawn((long) number(json, "seq"), number(json, "delayMs"));
                default -> null;
            };
        } catch (IOException e) {
            return null;
        }
    }

    public ByteBuffer toDatagram() {
        String fields = switch (type) {
            case PROBE -> "\"probe\",\"playerMs\":" + playerMs;
            case CLOCK -> "\"clock\",\"playerMs\":" + playerMs + ",\"serverMs\":" + serverMs;
            case FLASH -> "\"flash\",\"id\":" + number + ",\"serverMs\":" + serverMs;
            case DRAWN -> "\"drawn\",\"seq\":" + number + ",\"delayMs\":" + delayMs;
        };
        return StandardCharsets.US_ASCII.encode("{\"v\":1,\"type\":" + fields + "}");
    }

    private static double number(JsonNode json, String key) throws IOException {
        if (!json.path(key).isNumber() || !Double.isFinite(json.path(key).doubleValue())) {
            throw new IOException(key + " is no number");
        }
        return json.path(key).doubleValue();
    }
}
