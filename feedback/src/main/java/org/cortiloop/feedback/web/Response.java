package org.cortiloop.feedback.web;

import java.nio.charset.StandardCharsets;

/** A whole answer to an HTTP request. */
public final class Response {
    private final int status;
    private final String contentType;
    private final byte[] body;

    Response(int status, String contentType, byte[] body) {
        this.status = status;
        this.contentType = contentType;
        this.body = body;
    }

    /** The body is sent as UTF-8, and a {@code text/} type that names no charset says so. */
    public static Response of(int status, String contentType, String body) {
        boolean needsCharset = contentType.startsWith("text/") && !contentType.contains("charset");
        return new Response(
                status,
                needsCharset ? contentType + "; charset=utf-8" : contentType,
                body.getBytes(StandardCharsets.UTF_8));
    }

    static Response plain(int status, String sentence) {
        return of(status, "text/plain", sentence + "\n");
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
}
