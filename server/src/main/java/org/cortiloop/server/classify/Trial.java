package org.cortiloop.server.classify;

/**
 * One cued stretch of one class. Validation keeps it whole.
 *
 * @param take its place in the data set's takes
 * @param label 0 for the class with positive scores, 1 for the other
 * @param cue its first frame
 * @param end the first frame after it
 * @param group a condition by which results are split, such as a stimulation setting; empty for none
 */
public record Trial(int take, int label, long cue, long end, String group) {}
