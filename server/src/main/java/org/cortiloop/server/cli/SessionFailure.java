package org.cortiloop.server.cli;

/** A live session ended through a fault. The message is a sentence for the operator. */
final class SessionFailure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final boolean resultPrinted;

    SessionFailure(String sentence, Throwable cause, boolean resultPrinted) {
        super(sentence, cause);
        this.resultPrinted = resultPrinted;
    }

    boolean resultPrinted() {
        return resultPrinted;
    }
}
