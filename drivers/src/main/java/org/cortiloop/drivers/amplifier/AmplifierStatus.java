package org.cortiloop.drivers.amplifier;

/**
 * How a connection fares.
 *
 * @param message one sentence for the operator, with the remedy if something is wrong
 */
public record AmplifierStatus(State state, String message) {
    /** The kinds of status. */
    public enum State {
        CONNECTING,
        /** Refused, unknown, lost, or not speaking the protocol. */
        UNREACHABLE,
        /** Connected, and the device is not acquiring. */
        IDLE,
        STREAMING,
        /** Acquiring, by its own account, and yet silent. */
        STALLED,
        /** Nothing more will ever come, as at the end of a file. */
        ENDED,
        /** As {@link #ENDED}, but through a fault. */
        FAILED
    }
}
