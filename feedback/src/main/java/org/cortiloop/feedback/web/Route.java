package org.cortiloop.feedback.web;

import java.util.function.Consumer;
import java.util.function.Function;

/** What can answer at a path. */
sealed interface Route {
    /** One that {@code waits} runs on the worker thread. */
    record Computed(Function<Request, Response> handler, boolean waits) implements Route {}

    record Subscription(Consumer<Peer> onOpen) implements Route {}
}
