package org.cortiloop.dsp.input;

import java.util.function.Supplier;

/** Refuses what a user gave. Neither method is for the hot path, since each has its words ready beforehand. */
public final class InputChecks {
    private InputChecks() {}

    /** Throws {@link InputException} with this sentence unless the condition holds. */
    public static void require(boolean holds, String sentence) {
        if (!holds) {
            throw new InputException(sentence);
        }
    }

    /** Does the work, and puts these words, such as a file's name, before any {@link InputException} from it. */
    public static <T> T prefixed(String words, Supplier<T> work) {
        try {
            return work.get();
        } catch (InputException e) {
            throw new InputException(words + e.getMessage(), e);
        }
    }
}
