package org.cortiloop.feedback.player;

import java.io.IOException;
import java.nio.channels.DatagramChannel;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import org.cortiloop.feedback.udp.Reply;
import org.jspecify.annotations.Nullable;

/** The player's way back to the server whose steps it shows, and what it knows of that server's clock. Thread-safe. */
final class ServerLink {
    private static final double PROBE_EVERY_MS = 250;
    private static final int KEPT_PROBES = 16;

    /** The server's clock is ahead of ours by the offset, give or take half the round trip. */
    private record Probe(double offsetMs, double roundTripMs) {}

    private final DatagramChannel socket;
    private final Deque<Probe> probes = new ArrayDeque<>();
    private java.net.@Nullable SocketAddress server;
    private double probedMs = Double.NEGATIVE_INFINITY;

    ServerLink(DatagramChannel socket) {
        this.socket = socket;
    }

    /** Notes where a step came from. */
    synchronized void follow(java.net.SocketAddress source) {
        if (!source.equals(server)) {
            server = source;
            probes.clear();
        }
    }

    synchronized void probeIfDue() {
        double nowMs = Reply.nowMs();
        if (nowMs - probedMs >= PROBE_EVERY_MS) {
            probedMs = nowMs;
            send(Reply.probe(nowMs));
        }
    }

    synchronized void hear(Reply reply, java.net.SocketAddress source, double arrivedMs) {
        double roundTripMs = arrivedMs - reply.playerMs();
        if (reply.type() == Reply.Type.CLOCK && source.equals(server) && roundTripMs >= 0) {
            probes.addLast(new Probe(reply.serverMs() - (reply.playerMs() + roundTripMs / 2), roundTripMs));
            if (probes.size() > KEPT_PROBES) {
                probes.removeFirst();
            }
        }
    }

    /** A flash whose time cannot be told is not reported, and so does not count. */
    synchronized void reportFlash(long id, double playerMs) {
        probes.stream()
                .min(Comparator.comparingDouble(Probe::roundTripMs))
                .ifPresent(quickest -> send(Reply.flash(id, playerMs + quickest.offsetMs())));
    }

    synchronized void send(Reply reply) {
        try {
            if (server != null) {
                socket.send(reply.toDatagram(), server);
            }
        } catch (IOException lost) {
            // The server copes with a report that never comes.
        }
    }
}
