package org.cortiloop.server.paradigm.speller;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cortiloop.dsp.signal.Marker;

/**
 * Finds flashes and letters in markers as they come, in our own sessions' manner, BCI2000's or that of plain trigger codes.
 * Where no marker begins a letter, a pause in the flashes does.
 */
final class FlashReader {
    /** What our own sessions write. */
    static final String OWN_FLASH = "Flash",
            TARGET = "target",
            LETTER = "letter",
            LETTER_END = "end of letter",
            BROKEN_OFF = "broken off";

    static final String BCI2000_FLASH = "StimulusCode=";

    private static final String BCI2000_TARGET = "StimulusType=1", BCI2000_PHASE = "PhaseInSequence=";
    /** MNE puts a marker's type before its description, as in {@code Comment/target}. */
    private static final Pattern TYPE = Pattern.compile("^\\p{Alpha}+/(?=.)");

    private static final Pattern NUMBERED = Pattern.compile("(.*?)(\\d{1,9})");

    /** A pause is this long, and at least three times the last interval. Within a marked letter it takes longer. */
    private static final double PAUSE_S = 1, LONG_PAUSE_S = 6;

    /** We mark the end of each letter, and our screen may fail to draw for any part of one. */
    private static final double OWN_PAUSE_S = 3600;

    /** Hears of letters, each with at least one flash. */
    interface Listener {
        /** The cell is the one that a marker names, or -1. */
        void onLetter(int cell);

        void onFlash(long onset, int line, boolean target);

        /** A letter that was broken off was given again, and is not to be typed. */
        void onLetterEnd(boolean brokenOff);
    }

    /** A marker's label without blanks, split before its last digits. */
    record Code(String prefix, int number) {
        static Optional<Code> of(Marker marker) {
            Matcher parts = NUMBERED.matcher(withoutType(withoutBlanks(marker.label())));
            return parts.matches()
                    ? Optional.of(new Code(parts.group(1), Integer.parseInt(parts.group(2))))
                    : Optional.empty();
        }

        boolean has(String typedPrefix) {
            return prefix.equalsIgnoreCase(withoutType(withoutBlanks(typedPrefix)));
        }
    }

    private final SpellerMatrix matrix;
    private final String prefix;
    private final FlashNumbering numbering;
    private final double rateHz;
    private final double markedPauseS;
    private final Listener listener;

    /** A flash is held until the other markers of its sample have come, in whatever order. */
    private int heldLine = -1;

    private long heldOnset;
    private long targetFrom;
    private long targetUntil;

    /** A flash may outlast the next one's onset, and its marker with it. Only BCI2000's state covers several. */
    private boolean targetsOneFlash;

    private boolean open;
    private boolean marked;
    private int namedCell = -1;
    private long lastOnset;
    private long lastInterval;

    FlashReader(SpellerMatrix matrix, String prefix, FlashNumbering numbering, double rateHz, Listener listener) {
        this.matrix = matrix;
        this.prefix = prefix;
        this.numbering = numbering;
        this.rateHz = rateHz;
        markedPauseS = isOwn(prefix) ? OWN_PAUSE_S : LONG_PAUSE_S;
        this.listener = listener;
    }

    /** Whether markers of this kind are known to number the rows first. */
    static boolean countsRowsFirst(String prefix) {
        return isOwn(prefix) || withoutType(prefix).equalsIgnoreCase(BCI2000_FLASH);
    }

    static boolean isOwn(String prefix) {
        return withoutType(prefix).equalsIgnoreCase(OWN_FLASH);
    }

    void onMarker(Marker given) {
        String label = withoutType(given.label().strip());
        Marker marker = new Marker(given.sample(), given.durationSamples(), "", label);
        int code =
                Code.of(marker).filter(one -> one.has(prefix)).map(Code::number).orElse(0);
        if (marker.sample() > heldOnset) {
            release();
        }
        if (code >= 1 && code <= matrix.lines()) {
            int line = numbering.lineOf(code, matrix);
            // A file may hold a trigger twice, such as from a status channel and as an annotation.
            if (line != heldLine || marker.sample() != heldOnset) {
                release();
            }
            heldLine = line;
            heldOnset = marker.sample();
        } else if (marker.matches(TARGET) || marker.matches(BCI2000_TARGET)) {
            targetsOneFlash = marker.matches(TARGET);
            targetFrom = marker.sample();
            targetUntil = targetFrom + Math.max(1, marker.durationSamples());
        } else if (marker.matches(LETTER) || label.regionMatches(true, 0, LETTER + " ", 0, LETTER.length() + 1)) {
            endLetter(false);
            marked = true;
            String named = label.substring(LETTER.length()).strip();
            namedCell = named.isEmpty() ? -1 : matrix.cellOf(named);
        } else if (marker.matches(LETTER_END) || marker.matches(BROKEN_OFF) || label.startsWith(BCI2000_PHASE)) {
            endLetter(marker.matches(BROKEN_OFF));
            marked |= label.equals(BCI2000_PHASE + 2);
        }
    }

    /** All markers before this sample that are not late have come. It allocates nothing. */
    void advanceTo(long sample) {
        if (sample > heldOnset) {
            release();
        }
        endIfPaused(sample);
    }

    /** Drops the letter under way, without a word to the listener. */
    void forget() {
        heldLine = -1;
        open = false;
        marked = false;
        namedCell = -1;
    }

    private void release() {
        if (heldLine < 0) {
            return;
        }
        endIfPaused(heldOnset);
        lastInterval = open ? heldOnset - lastOnset : 0;
        lastOnset = heldOnset;
        if (!open) {
            open = true;
            listener.onLetter(namedCell);
        }
        boolean target = heldOnset >= targetFrom && heldOnset < targetUntil;
        if (target && targetsOneFlash) {
            targetUntil = targetFrom;
        }
        listener.onFlash(heldOnset, heldLine, target);
        heldLine = -1;
    }

    private void endIfPaused(long sample) {
        double pauseS = marked ? markedPauseS : lastInterval == 0 ? LONG_PAUSE_S : PAUSE_S;
        if ((double) (sample - lastOnset) > Math.max(pauseS * rateHz, 3.0 * (double) lastInterval)) {
            endLetter(false);
        }
    }

    private void endLetter(boolean brokenOff) {
        if (open) {
            open = false;
            marked = false;
            namedCell = -1;
            listener.onLetterEnd(brokenOff);
        }
    }

    private static String withoutType(String label) {
        return TYPE.matcher(label).replaceFirst("");
    }

    private static String withoutBlanks(String text) {
        return text.replaceAll("[\\s\\h]", "");
    }
}
