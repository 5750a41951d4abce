package org.cortiloop.server.training.classifier;

/**
 * One cued stretch of one class, or a piece of one. Validation keeps the pieces together, and chance counts them once.
 *
 * @param source its place in the data set's sources
 * @param label 0 for the class with positive scores, 1 for the other
 * @param cue its first frame
 * @param end the first frame after it
 * @param group a condition by which results are split, such as a stimulation setting; empty for none
 * @param origin the cue before any cutting, by which the pieces of one trial know each other
 */
public record Trial(int source, int label, long cue, long end, String group, long origin) {
    /** The same trial over other frames. */
    public Trial piece(long from, long to, String ownGroup) {
        return new Trial(source, label, from, to, ownGroup, origin);
    }

    boolean sharesOriginWith(Trial other) {
        return source == other.source && origin == other.origin;
    }
}
