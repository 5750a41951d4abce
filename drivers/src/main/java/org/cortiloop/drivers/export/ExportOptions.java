package org.cortiloop.drivers.export;

import java.util.Arrays;
import org.cortiloop.dsp.input.InputException;
import org.jspecify.annotations.Nullable;

/**
 * What an export says about its recording. All but the participant code is for BIDS alone.
 *
 * @param session a label such as {@code week2}, or null
 * @param intracranial iEEG rather than EEG
 * @param lineHz the mains frequency, or null where it is not known
 */
public record ExportOptions(
        @Nullable String participant,
        String task,
        @Nullable String session,
        @Nullable Integer run,
        boolean intracranial,
        @Nullable Double lineHz) {
    public static final ExportOptions NONE = new ExportOptions(null, "bci", null, null, false, null);

    public ExportOptions {
        for (String label : Arrays.asList(participant, task, session)) {
            if (label != null && (label.length() > 64 || label(label).isEmpty())) {
                throw new InputException(
                        "The label '" + label + "' must have a letter or digit, and at most 64 characters.");
            }
        }
        if ((run != null && run < 0) || (lineHz != null && !(lineHz > 0 && Double.isFinite(lineHz)))) {
            throw new InputException("A run number cannot be negative, and a mains frequency must be above 0.");
        }
    }

    /** As BIDS allows it in a file name. */
    static String label(String text) {
        return text.replaceFirst("^(sub|ses|task)-", "").replaceAll("[^A-Za-z0-9]", "");
    }
}
