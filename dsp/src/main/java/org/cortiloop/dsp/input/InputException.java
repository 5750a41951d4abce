package org.cortiloop.dsp.input;

/** A file, protocol or argument cannot be used. The message is a plain sentence for the user: cause and remedy. */
public final class InputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public InputException(String message) {
        super(message);
    }

    public InputException(String message, Throwable cause) {
        super(message, cause);
    }
}
