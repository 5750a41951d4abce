package org.cortiloop.feedback.guard;

/** The guard will not arm. The message is a sentence for the operator. */
public final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public Refusal(String sentence) {
        super(sentence);
    }
}
