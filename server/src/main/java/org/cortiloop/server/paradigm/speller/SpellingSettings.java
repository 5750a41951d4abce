package org.cortiloop.server.paradigm.speller;

import java.util.List;
import java.util.Map;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Setting;
import org.jspecify.annotations.Nullable;

/** The protocol's {@code speller} section. */
record SpellingSettings(
        @Setting(fallback = "copy", help = "Copy the text, or spell freely.")
        Mode mode,

        @Setting(fallback = "BRAINWAVES", label = "Text to copy", help = "The patient is shown its letters one by one.")
        String text,

        @Setting(help = "In free spelling: what the patient has said they will type. It is not shown.") @Nullable
        String intended,

        @Setting(
                fallback = "[ABCDEF, GHIJKL, MNOPQR, STUVWX, 'YZ.,?!', \"' - YES NO _ <BS>\"]",
                help = "Row by row. _ is a space and <BS> a backspace. classic is A-Z, 1-9 and _.")
        List<List<String>> matrix,

        @Setting(fallback = "{}", help = "What a cell types, where that is not its label.")
        Map<String, String> types,

        @Setting(fallback = "15", min = 1, max = 1000, help = "Flashes of each row and column for one letter.")
        int repetitions,

        @Setting(min = 0.5, max = 0.999999, help = "Choose a letter as soon as it is this probable, such as 0.99.")
        @Nullable
        Double stopWhenSure,

        @Setting(fallback = "2", min = 1, max = 1000, help = "Repetitions before it may stop early.")
        int minRepetitions,

        @Setting(fallback = "0", min = 0, help = "The lead over the next cell without which nothing is typed.")
        double minimumEvidence,

        @Setting(fallback = "false", help = "Carry the scores on after too small a lead.")
        boolean accumulateEvidence,

        @Setting(
                fallback = "2",
                min = 0,
                max = 3600,
                label = "Lead-in",
                help = "The wait between the run's start and its first letter.")
        double leadInS,

        @Setting(
                fallback = "2.5",
                min = 0,
                max = 3600,
                label = "Before a letter",
                help = "Time to find the letter before the flashes begin.")
        double beforeS,

        @Setting(
                fallback = "1.5",
                min = 0,
                max = 3600,
                label = "After a letter",
                help = "The pause after a letter's result.")
        double afterS) {
    private static final int MAX_TEXT = 2000;

    enum Mode {
        COPY,
        FREE
    }

    SpellingSettings {
        SpellerMatrix.of(matrix, types);
        if (text.length() > MAX_TEXT || (intended != null && intended.length() > MAX_TEXT)) {
            throw new InputException("A text to spell may have at most " + MAX_TEXT + " characters.");
        }
    }

    boolean copies() {
        return mode == Mode.COPY;
    }

    SpellerMatrix toMatrix() {
        return SpellerMatrix.of(matrix, types);
    }

    /** Empty if nobody knows what the patient will type. Throws {@link InputException} if the matrix cannot type it. */
    int[] cellsToSpell() {
        SpellerMatrix cells = toMatrix();
        if (copies()) {
            if (text.isEmpty()) {
                throw InputException.forKey(
                        "speller.text", "speller.text is empty; give a text to copy, or set speller.mode to free.");
            }
            return cells.spell(text, "speller.text");
        }
        if (intended != null && cells.backspace() < 0) {
            throw InputException.forKey(
                    "speller.intended",
                    "speller.intended needs a <BS> cell in speller.matrix, to correct errors with.");
        }
        return intended == null ? new int[0] : cells.spell(intended, "speller.intended");
    }
}
