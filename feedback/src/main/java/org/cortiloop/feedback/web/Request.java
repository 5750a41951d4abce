package org.cortiloop.feedback.web;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.cortiloop.dsp.input.TextDecoding;

/** What a handler may know of an HTTP request. */
public final class Request {
    private final Map<String, String> pathValues;
    private final Map<String, List<String>> query;
    private final byte[] body;
    private final String peerAddress;
    private final boolean fromPage;

    Request(
            Map<String, String> pathValues,
            Map<String, List<String>> query,
            byte[] body,
            String peerAddress,
            boolean fromPage) {
        this.peerAddress = peerAddress;
        this.fromPage = fromPage;
        this.pathValues = pathValues;
        this.query = query;
        this.body = body;
    }

    /** The decoded segment that stood for {@code {name}} in the route. It may hold anything, slashes included. */
    public String path(String name) {
        return Objects.requireNonNull(pathValues.get(name), name);
    }

    public Optional<String> query(String name) {
        return query.getOrDefault(name, List.of()).stream().findFirst();
    }

    public String peerAddress() {
        return peerAddress;
    }

    /** Whether it names an origin, as a browser does with every command and WebSocket. A program could do so too. */
    public boolean isFromPage() {
        return fromPage;
    }

    public String body() {
        return TextDecoding.decode(body);
    }
}
