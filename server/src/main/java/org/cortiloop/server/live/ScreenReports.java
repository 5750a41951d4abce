package org.cortiloop.server.live;

import java.util.Map;
import java.util.function.Consumer;
import org.cortiloop.feedback.udp.Reply;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.live.host.Host;

/** Turns what the patient's screens report into events for the loop. It runs on the thread that hears them. */
final class ScreenReports implements Consumer<Reply> {
    private static final long SCREEN_GONE_NS = 1_500_000_000;
    private static final double LONGEST_DELAY_MS = 60_000;

    private final Consumer<Event> loop;
    private final Host host;
    private volatile long probedNs;

    ScreenReports(Host host, Consumer<Event> loop) {
        this.host = host;
        this.loop = loop;
        probedNs = host.nowNs() - 2 * SCREEN_GONE_NS;
    }

    /** Whether a screen that will report its flashes is open. */
    boolean isScreenFlashing(long nowNs) {
        return nowNs - probedNs < SCREEN_GONE_NS;
    }

    @Override
    public void accept(Reply reply) {
        if (reply.type() == Reply.Type.PROBE) {
            probedNs = host.nowNs();
        } else if (reply.type() == Reply.Type.FLASH) {
            loop.accept(Event.now(Event.FLASH_DRAWN, Event.Origin.SERVER, Map.of("flash", reply.number(), "atNs", (long)
                    (reply.serverMs() * 1e6))));
        } else if (reply.type() == Reply.Type.DRAWN && reply.delayMs() >= 0 && reply.delayMs() < LONGEST_DELAY_MS) {
            loop.accept(Event.now(
                    Event.SCREEN_DELAY,
                    Event.Origin.SERVER,
                    Map.of("seq", reply.number(), "delayMs", reply.delayMs())));
        }
    }
}
