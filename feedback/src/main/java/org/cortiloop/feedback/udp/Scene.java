package org.cortiloop.feedback.udp;

import org.cortiloop.drivers.amplifier.Cue;

/**
 * What the patient's screen shows in place of the hand. A paradigm owns one, changes it as it goes, and lends it to each
 * decision. It is sent but not stored, since a replay makes it again. Changing or sending it allocates nothing.
 */
public interface Scene {

    /** Adds to a cue what this scene asks of the patient. */
    void fill(Cue cue);

    /** Writes the JSON object, with its {@code kind}, for the step that ends at this sample. */
    void writeTo(AsciiLine line, long sample);
}
