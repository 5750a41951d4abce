package org.cortiloop.server.console;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.NoSuchFileException;
import java.util.Map;
import java.util.Objects;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.feedback.web.Request;
import org.cortiloop.feedback.web.Response;
import org.cortiloop.feedback.web.Routes;
import org.cortiloop.server.console.bedside.NotNow;
import org.cortiloop.server.engine.core.Sender;
import org.jspecify.annotations.Nullable;

/** Adds routes under {@code /api/v1} that answer in JSON, their failures included. */
final class Api {
    static final String ROOT = "/api/v1";
    static final ObjectMapper JSON = new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    /** Returns a {@link Response}, or what to send as JSON with status 200. */
    interface Handler {
        Object answer(Request request) throws IOException;
    }

    private final Routes routes;

    Api(Routes routes) {
        this.routes = routes;
    }

    /** For a handler that never waits. No other request can hold it up. */
    Api quick(String method, String path, Handler handler) {
        routes.on(method, ROOT + path, request -> answer(handler, request));
        return this;
    }

    Api slow(String method, String path, Handler handler) {
        routes.work(method, ROOT + path, request -> answer(handler, request));
        return this;
    }

    static Response json(int status, Object body) {
        return Response.of(status, "application/json", bytes(body));
    }

    static byte[] bytes(Object body) {
        try {
            return JSON.writeValueAsBytes(body);
        } catch (JsonProcessingException e) {
            throw new IllegalStateException(e);
        }
    }

    static Map<String, @Nullable Object> objectIn(Request request) {
        try {
            Map<String, @Nullable Object> body = JSON.readValue(request.body(), new TypeReference<>() {});
            if (body != null) {
                return body;
            }
        } catch (JsonProcessingException e) {
            throw new InputException("The request's body must be one JSON object.", e);
        }
        throw new InputException("The request's body must be one JSON object.");
    }

    static String textIn(Request request, String key) {
        if (objectIn(request).get(key) instanceof String text) {
            return text;
        }
        throw new InputException("The request's body needs the key '" + key + "', with text.");
    }

    /** A browser names the page that asks, and only the console's own are let in. */
    static Sender senderOf(Request request) {
        return Sender.now(request.isFromPage() ? Sender.CONSOLE : Sender.API, request.peerAddress());
    }

    static boolean flag(Request request, String name) {
        String given = request.query(name).orElse("false");
        if (!given.matches("true|false")) {
            throw new InputException("The parameter '" + name + "' must be true or false.");
        }
        return given.equals("true");
    }

    private static Response answer(Handler handler, Request request) {
        try {
            Object body = handler.answer(request);
            return body instanceof Response response ? response : json(200, body);
        } catch (InputException e) {
            return json(400, Map.of("error", Words.reason(e), "key", e.key()));
        } catch (NotNow e) {
            return error(409, Words.reason(e));
        } catch (NoSuchFileException e) {
            return error(404, Objects.requireNonNullElse(e.getReason(), "A file is missing: " + e.getFile() + "."));
        } catch (IOException | UncheckedIOException e) {
            return error(500, "Reading or writing failed: " + Words.reason(e) + ".");
        }
    }

    private static Response error(int status, String sentence) {
        return json(status, Map.of("error", sentence));
    }
}
