package org.cortiloop.feedback.web;

import java.nio.file.Path;
import java.util.function.Supplier;

/** What can answer at a path. */
sealed interface Route {
    record Computed(Supplier<Response> handler) implements Route {}

    record Download(Path file, String contentType) implements Route {}

    record Subscription(Broadcast broadcast) implements Route {}
}
