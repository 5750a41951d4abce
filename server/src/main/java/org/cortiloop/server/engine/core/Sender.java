package org.cortiloop.server.engine.core;

import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/**
 * When a command came by the wall clock, and from where. It is for the record, and no decision may depend on it.
 *
 * @param peer the network address, or empty
 */
public record Sender(String at, String via, String peer) {
    public static final String CONSOLE = "console";
    public static final String API = "api";
    public static final String CONNECTOR = "connector";

    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSXXX", Locale.ROOT);

    public static Sender now(String via, String peer) {
        return new Sender(TIME.format(OffsetDateTime.now(ZoneId.systemDefault())), via, peer);
    }

    /** A flag, Ctrl-C or a termination signal. */
    public static Sender commandLine() {
        return now("commandLine", "");
    }
}
