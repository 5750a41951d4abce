package org.cortiloop.feedback.web;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/**
 * The table of what a {@link WebServer} serves. Paths match exactly, without the query. Any thread may add to it, also
 * while the server runs. Handlers run on the server's one thread, so they must not wait.
 */
public final class Routes {
    private static final Map<String, String> CONTENT_TYPES = Map.of(
            "html", "text/html; charset=utf-8",
            "css", "text/css; charset=utf-8",
            "js", "text/javascript; charset=utf-8",
            "json", "application/json",
            "svg", "image/svg+xml",
            "png", "image/png");

    private final Map<String, Map<String, Route>> byPathAndMethod = new ConcurrentHashMap<>();

    /** Answers GET and HEAD. */
    public Routes get(String path, Supplier<Response> handler) {
        return add("GET", path, new Route.Computed(handler));
    }

    /** Answers POST; the request's body is ignored. */
    public Routes post(String path, Supplier<Response> handler) {
        return add("POST", path, new Route.Computed(handler));
    }

    /** Serves a class-path resource, named as for {@link Class#getResourceAsStream}. It is read now, once. */
    public Routes resource(String path, Class<?> owner, String resourceName) {
        String extension = resourceName.substring(resourceName.lastIndexOf('.') + 1);
        try (InputStream content = owner.getResourceAsStream(resourceName)) {
            if (content == null) {
                throw new IllegalArgumentException("There is no resource " + resourceName + " beside " + owner);
            }
            Response response = new Response(
                    200, CONTENT_TYPES.getOrDefault(extension, "application/octet-stream"), content.readAllBytes());
            return get(path, () -> response);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Streams a file of any size, honouring Range requests so that a video can seek. */
    public Routes file(String path, Path file, String contentType) {
        return add("GET", path, new Route.Download(file, contentType));
    }

    /** Accepts WebSocket clients, who then get what is sent to the broadcast. */
    public Routes webSocket(String path, Broadcast broadcast) {
        return add("GET", path, new Route.Subscription(broadcast));
    }

    Map<String, Route> byMethod(String path) {
        return byPathAndMethod.getOrDefault(path, Map.of());
    }

    private Routes add(String method, String path, Route route) {
        byPathAndMethod
                .computeIfAbsent(path, unused -> new ConcurrentHashMap<>())
                .put(method, route);
        return this;
    }
}
