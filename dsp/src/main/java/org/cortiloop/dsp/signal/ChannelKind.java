package org.cortiloop.dsp.signal;

import java.util.Locale;

/** What a channel records. */
public enum ChannelKind {
    SCALP,
    INTRACRANIAL,
    /** Of the brain, with nothing to say whether from the scalp or from under it. */
    BRAIN,
    EMG,
    EOG,
    ECG,
    TRIGGER,
    MOVEMENT,
    OTHER;

    public boolean isBrain() {
        return this == SCALP || this == INTRACRANIAL || this == BRAIN;
    }

    /** As protocols and JSON spell it. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
