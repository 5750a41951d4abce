package org.cortiloop.server.console.bedside;

/** A request is sound, but cannot be met in the present state. The message says what has to happen first. */
public final class NotNow extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public NotNow(String sentence) {
        super(sentence);
    }
}
