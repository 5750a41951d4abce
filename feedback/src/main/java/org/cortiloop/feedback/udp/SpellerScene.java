package org.cortiloop.feedback.udp;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.cortiloop.drivers.amplifier.Cue;
import org.cortiloop.dsp.input.InputException;

/** A matrix whose rows and columns flash, under the text to copy and the text typed so far. */
public final class SpellerScene implements Scene {
    /** A row or a column, counted from 0, that is to light up at a sample. */
    public static final class Flash {
        public long id = -1;
        public boolean row;
        public int index;
        public long sample;

        /** Whether it lights the cell that was {@link #wanted} when it was scheduled. */
        public boolean attended;
    }

    /** How long before its onset a flash should be scheduled, for the screen to hear of it in time. */
    public static final double LEAD_MS = 200;

    /** So many flashes may be under way or ahead at once; a further one takes the place of the oldest. */
    public static final int MAX_FLASHES = 16;

    private static final int MAX_LABELS_BYTES = 6000;
    private static final int SHOWN_CHARACTERS = 60;

    /** Give it room beforehand, so that typing does not allocate. */
    public final StringBuilder typed = new StringBuilder(4096);

    /** Empty in free spelling. */
    public String toCopy = "";

    /** The cell that the patient is asked to spell, counted row by row from 0, or -1. */
    public int wanted = -1;

    /** Whether the screen points that cell out, as it should before the flashes begin. */
    public boolean pointing;

    /** The cell that has just been chosen, for as long as it is to stand out, or -1. */
    public int chosen = -1;

    private final String labelsJson;
    private final int columns;
    private final double flashMs;
    private final double msPerSample;
    private final Flash[] flashes = new Flash[MAX_FLASHES];
    private int nextSlot;

    /**
     * @param labels row by row
     * @throws InputException if they are too long for a datagram
     */
    public SpellerScene(List<String> labels, int columns, double flashMs, double rateHz) {
        labelsJson = labels.stream().map(AsciiLine::quoted).collect(Collectors.joining(",", "[", "]"));
        if (labelsJson.length() > MAX_LABELS_BYTES) {
            throw new InputException("The matrix takes " + labelsJson.length() + " bytes as JSON, and the limit is "
                    + MAX_LABELS_BYTES + "; use fewer cells or shorter labels.");
        }
        this.columns = columns;
        this.flashMs = flashMs;
        msPerSample = 1000 / rateHz;
        Arrays.setAll(flashes, slot -> new Flash());
    }

    /** Ids must rise through the session, and so must the samples. */
    public void schedule(long id, boolean row, int index, long onsetSample) {
        Flash flash = flashes[nextSlot];
        nextSlot = (nextSlot + 1) % MAX_FLASHES;
        flash.id = id;
        flash.row = row;
        flash.index = index;
        flash.sample = onsetSample;
        flash.attended = wanted >= 0 && index == (row ? wanted / columns : wanted % columns);
    }

    /** Withdraws the flashes that begin after this sample. */
    public void cancelAfter(long sample) {
        for (Flash flash : flashes) {
            flash.id = flash.sample > sample ? -1 : flash.id;
        }
    }

    /** The latest flashes, oldest first, for {@code place} below {@link #MAX_FLASHES}. One with a negative id is none. */
    public Flash flash(int place) {
        return flashes[(nextSlot + place) % MAX_FLASHES];
    }

    @Override
    public void fill(Cue cue) {
        // The patient's response is to each flash.
    }

    @Override
    public void writeTo(AsciiLine line, long sample) {
        int from = Math.max(0, typed.length() - SHOWN_CHARACTERS / 2);
        line.add("{\"kind\":\"speller\",\"columns\":").add(columns);
        line.add(",\"labels\":").add(labelsJson);
        line.add(",\"toCopy\":").addQuoted(toCopy, from, from + SHOWN_CHARACTERS);
        line.add(",\"typed\":").addQuoted(typed, from, typed.length());
        line.add(",\"pointed\":").addDecimal(pointing ? wanted : -1);
        line.add(",\"chosen\":").addDecimal(chosen);
        line.add(",\"nowMs\":").addPosition((double) sample * msPerSample);
        line.add(",\"flashMs\":").addPosition(flashMs).add(",\"flashes\":[");
        String separator = "";
        for (int place = 0; place < MAX_FLASHES; place++) {
            Flash flash = flash(place);
            double inMs = (double) (flash.sample - sample) * msPerSample;
            if (flash.id >= 0 && inMs + flashMs > 0) {
                line.add(separator).add("{\"id\":").add(flash.id);
                line.add(flash.row ? ",\"row\":" : ",\"column\":").add(flash.index);
                line.add(",\"inMs\":").addPosition(inMs).add("}");
                separator = ",";
            }
        }
        line.add("]}");
    }
}
