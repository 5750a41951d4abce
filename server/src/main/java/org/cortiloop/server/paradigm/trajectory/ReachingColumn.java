package org.cortiloop.server.paradigm.trajectory;

import java.util.Arrays;
import java.util.List;
import org.cortiloop.server.paradigm.kit.DecisionColumn;

/** The paradigm's further numbers of each step. */
public enum ReachingColumn implements DecisionColumn {
    X("x"),
    Y("y"),
    /** Where the patient is asked to be: on the guide, the target or the centre. */
    GOAL_X("goalX"),
    GOAL_Y("goalY"),
    /** The model's answers, as {@code evaluate} has them. */
    DECODED_X("decodedX"),
    DECODED_Y("decodedY"),
    /** From 1. */
    TARGET("target"),
    /** In a movement's last step only; 0 if time ran out. */
    SELECTED("selected"),
    /** How many targets can be selected, where the patient is in control. */
    CHOICES("choices");

    public static final List<String> NAMES =
            Arrays.stream(values()).map(column -> column.title).toList();

    private final String title;

    ReachingColumn(String title) {
        this.title = title;
    }
}
