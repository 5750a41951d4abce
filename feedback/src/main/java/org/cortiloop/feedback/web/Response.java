package org.cortiloop.feedback.web;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A whole answer to an HTTP request. */
public final class Response {
    /** A body that is streamed from the disk. */
    record Stored(Path file, boolean temporary) {}

    private final int status;
    private final String contentType;
    private final byte[] body;
    private final @Nullable Stored stored;
    private final Map<String, String> headers;

    private Response(
            int status, String contentType, byte[] body, @Nullable Stored stored, Map<String, String> headers) {
        this.status = status;
        this.contentType = contentType;
        this.body = body;
        this.stored = stored;
        this.headers = headers;
    }

    public static Response of(int status, String contentType, byte[] body) {
        return new Response(status, contentType, body, null, Map.of());
    }

    /** The body is sent as UTF-8, and a {@code text/} type that names no charset says so. */
    public static Response of(int status, String contentType, String body) {
        boolean needsCharset = contentType.startsWith("text/") && !contentType.contains("charset");
        return of(
                status,
                needsCharset ? contentType + "; charset=utf-8" : contentType,
                body.getBytes(StandardCharsets.UTF_8));
    }

    /** Streams a file of any size, honouring Range requests so that a video can seek. */
    public static Response file(Path file, String contentType) {
        return new Response(200, contentType, new byte[0], new Stored(file, false), Map.of());
    }

    /** Streams a file for the browser to save, and then deletes it. All but the plainest characters of the name become dashes. */
    public static Response download(Path temporary, String name) {
        return new Response(200, "application/octet-stream", new byte[0], new Stored(temporary, true), Map.of())
                .with(
                        "content-disposition",
                        "attachment; filename=\"" + name.replaceAll("[^A-Za-z0-9._-]", "-") + "\"");
    }

    public static Response plain(int status, String sentence) {
        return of(status, "text/plain", sentence + "\n");
    }

    /** A copy with one more header, which takes the place of the server's own. */
    public Response with(String header, String value) {
        Map<String, String> more = new HashMap<>(headers);
        more.put(header, value);
        return new Response(status, contentType, body, stored, more);
    }

    int status() {
        return status;
    }

    String contentType() {
        return contentType;
    }

    byte[] body() {
        return body;
    }

    @Nullable
    Stored stored() {
        return stored;
    }

    Map<String, String> headers() {
        return headers;
    }
}
