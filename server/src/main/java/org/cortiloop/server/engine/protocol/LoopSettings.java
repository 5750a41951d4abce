package org.cortiloop.server.engine.protocol;

import org.cortiloop.dsp.input.Setting;

/**
 * The protocol's {@code loop} section: how a live run uses the machine. Given the same events, none of it changes a number.
 */
public record LoopSettings(
        @Setting(fallback = "inline", help = "Inline is quickest; the others decode on a thread of their own.")
        Waiting waiting,

        @Setting(
                fallback = "0",
                min = 0,
                max = 256,
                help = "How many cores share the channels; 0 decides by the amount of work.")
        int threads,

        @Setting(
                fallback = "true",
                label = "Warm-up",
                help = "Takes some seconds before a session, so that its first steps are quick too.")
        boolean warmUp,

        @Setting(fallback = "true", help = "Without it no session folder is written, and there is no report.")
        boolean recording,

        @Setting(
                fallback = "500",
                min = 20,
                max = 600_000,
                label = "Too late after",
                help = "Signal that arrives this much later than usual gives no feedback.")
        double staleMs,

        @Setting(
                fallback = "8",
                min = 1,
                max = 600,
                help = "How far the disk may fall behind before the session stops.")
        double bufferS,

        @Setting(
                fallback = "10",
                min = 0.1,
                max = 86_400,
                label = "Give up after",
                help = "How long a session with no operator waits for a silent amplifier.")
        double giveUpS) {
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
