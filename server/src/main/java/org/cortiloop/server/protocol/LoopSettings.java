package org.cortiloop.server.protocol;

import org.cortiloop.dsp.input.Setting;

/**
 * The protocol's {@code loop} section: how a live run uses the machine. Given the same events, none of it changes a number.
 *
 * @param threads how many cores may share a step's channels; 0 decides by the amount of work
 * @param staleMs frames that are this much later than usual are not acted on
 * @param bufferS how far the disk may fall behind before the run stops
 * @param giveUpS how long a session with no operator waits for a silent amplifier
 */
public record LoopSettings(
        @Setting(fallback = "inline") Waiting waiting,
        @Setting(fallback = "0", min = 0, max = 256) int threads,
        @Setting(fallback = "true") boolean warmUp,
        @Setting(fallback = "true") boolean recording,
        @Setting(fallback = "500", min = 20, max = 600_000) double staleMs,
        @Setting(fallback = "8", min = 1, max = 600) double bufferS,
        @Setting(fallback = "10", min = 0.1, max = 86_400) double giveUpS) {
    /** How the decode stage waits for the ring. */
    public enum Waiting {
        /** It does not: the thread that fills a slot goes on to decode it. */
        INLINE,
        /** On a thread of its own, asleep until woken. */
        SLEEPING,
        /** On a thread of its own, which keeps a core busy. */
        SPINNING
    }
}
