package org.cortiloop.feedback.web;

import io.netty.handler.codec.http.QueryStringDecoder;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The table of what a {@link WebServer} serves. A path matches exactly, without the query, but for segments written as
 * {@code {name}}. Any thread may add to it, also while the server runs. Handlers run on the server's one thread and must
 * not wait, except those given to {@link #work}.
 */
public final class Routes {
    private static final Map<String, String> CONTENT_TYPES = Map.of(
            "html", "text/html; charset=utf-8",
            "css", "text/css; charset=utf-8",
            "js", "text/javascript; charset=utf-8",
            "json", "application/json",
            "yaml", "application/yaml",
            "svg", "image/svg+xml",
            "png", "image/png");
    private static final Pattern PAGE_FILE = Pattern.compile("[a-z][a-z0-9-]*\\.[a-z]+");
    static final Response ABSENT = Response.plain(404, "There is nothing at this address.");

    record Match(Map<String, Route> byMethod, Map<String, String> pathValues) {}

    private final Map<String, Map<String, Route>> byPathAndMethod = new ConcurrentHashMap<>();

    /** Answers GET and HEAD. */
    public Routes get(String path, Supplier<Response> handler) {
        return on("GET", path, request -> handler.get());
    }

    public Routes on(String method, String path, Function<Request, Response> handler) {
        return add(method, path, new Route.Computed(handler, false));
    }

    /** For a handler that reads the disk, computes or waits: it runs on one of a few other threads. */
    public Routes work(String method, String path, Function<Request, Response> handler) {
        return add(method, path, new Route.Computed(handler, true));
    }

    /** Serves a class-path resource, named as for {@link Class#getResourceAsStream}. It is read when it is asked for. */
    public Routes resource(String path, Class<?> owner, String resourceName) {
        return get(path, () -> read(owner, resourceName));
    }

    /** Serves the resources of one folder, such as {@code "page/"} beside the owner, under a path that ends in a slash. */
    public Routes folder(String path, Class<?> owner, String folder) {
        return on(
                "GET",
                path + "{file}",
                request -> PAGE_FILE.matcher(request.path("file")).matches()
                        ? read(owner, folder + request.path("file"))
                        : ABSENT);
    }

    /** Accepts WebSocket clients, and hands each over once it is open. */
    public Routes webSocket(String path, Consumer<Peer> onOpen) {
        return add("GET", path, new Route.Subscription(onOpen));
    }

    /** Every route, such as {@code "GET /health"}. */
    public Set<String> list() {
        Set<String> all = new TreeSet<>();
        byPathAndMethod.forEach((path, byMethod) -> byMethod.keySet().forEach(method -> all.add(method + " " + path)));
        return all;
    }

    Match match(String rawPath) {
        Map<String, Route> exact = byPathAndMethod.get(rawPath);
        if (exact != null && !rawPath.contains("{")) {
            return new Match(exact, Map.of());
        }
        String[] given = rawPath.split("/", -1);
        for (Map.Entry<String, Map<String, Route>> entry : byPathAndMethod.entrySet()) {
            Map<String, String> values = valuesOf(entry.getKey().split("/", -1), given);
            if (values != null) {
                return new Match(entry.getValue(), values);
            }
        }
        return new Match(Map.of(), Map.of());
    }

    private static @Nullable Map<String, String> valuesOf(String[] template, String[] given) {
        if (template.length != given.length) {
            return null;
        }
        Map<String, String> values = new HashMap<>();
        for (int i = 0; i < given.length; i++) {
            if (template[i].startsWith("{") && !given[i].isEmpty()) {
                values.put(template[i].substring(1, template[i].length() - 1), decoded(given[i]));
            } else if (!template[i].equals(given[i])) {
                return null;
            }
        }
        return values;
    }

    private static String decoded(String segment) {
        try {
            return QueryStringDecoder.decodeComponent(segment.replace("+", "%2B"));
        } catch (IllegalArgumentException malformedEscape) {
            return segment;
        }
    }

    private static Response read(Class<?> owner, String name) {
        String type = CONTENT_TYPES.get(name.substring(name.lastIndexOf('.') + 1));
        try (InputStream content = owner.getResourceAsStream(name)) {
            return content == null || type == null ? ABSENT : Response.of(200, type, content.readAllBytes());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Routes add(String method, String path, Route route) {
        byPathAndMethod
                .computeIfAbsent(path, unused -> new ConcurrentHashMap<>())
                .put(method, route);
        return this;
    }
}
