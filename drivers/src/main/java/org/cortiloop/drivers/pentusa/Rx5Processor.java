package org.cortiloop.drivers.pentusa;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import org.cortiloop.drivers.amplifier.Feed;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.jspecify.annotations.Nullable;

/** The RX5 behind RPcoX: its circuit and its tags. */
final class Rx5Processor {
    /** Connected, loaded and running. Higher bits exist, and mean nothing here. */
    private static final int RUNNING = 7;

    private static final double RELOAD_PAUSE_MS = 250;

    private final TdtControl control;
    private final TdtControl.Prepared status;

    Rx5Processor(TdtControl control) throws IOException {
        this.control = control;
        status = control.prepare("GetStatus");
    }

    void connect(String bus, int number) throws IOException {
        if (control.number("ConnectRX5", bus, number) == 0) {
            throw new IOException(
                    "No RX5 number " + number + " answers on " + bus + reason()
                            + "; switch the rack on, check it with zBUSmon, and check amplifier.bus and amplifier.deviceNumber.");
        }
    }

    void load(Path circuit, @Nullable Double clockHz, Feed feed) throws IOException {
        String file = circuit.toAbsolutePath().toString();
        control.number("Halt");
        for (int attempt = 0; attempt < 2; attempt++) {
            control.number("ClearCOF");
            feed.pause(attempt * RELOAD_PAUSE_MS);
            if ((clockHz == null
                            ? control.number("LoadCOF", file)
                            : control.number("LoadCOFsf", file, (float) PentusaSettings.clockCode(clockHz)))
                    != 0) {
                return;
            }
        }
        throw new IOException("The RX5 does not load " + circuit.getFileName() + reason()
                + "; check that the circuit was made for it: one of 64 channels needs five DSPs.");
    }

    double clockHz() throws IOException {
        double clockHz = control.number("GetSFreq");
        if (!(clockHz > 0)) {
            throw stopped();
        }
        return clockHz;
    }

    boolean has(String tag) throws IOException {
        return control.number("GetTagSize", tag) > 0;
    }

    /** In 32-bit words. Throws {@link InputException} if there is no such tag, listing those that there are. */
    int sizeOf(String tag) throws IOException {
        int words = (int) control.number("GetTagSize", tag);
        if (words > 0) {
            return words;
        }
        Set<String> tags = new TreeSet<>();
        // Sources disagree whether the count starts at 0 or at 1.
        for (int index = (int) control.number("GetNumOf", "ParTag"); index >= 0; index--) {
            tags.add(control.text("GetNameOf", "ParTag", index));
        }
        tags.removeIf(name -> name.isEmpty() || name.startsWith("%"));
        if (tags.isEmpty()) {
            throw new IOException(
                    "The RX5's circuit shows no tags; check amplifier.circuit, and the Pentusa with zBUSmon.");
        }
        throw new InputException("The circuit has no tag '" + tag + "'; its tags are " + Words.list(tags)
                + ". Check amplifier.preset, amplifier.channels and the tag keys.");
    }

    double get(String tag) throws IOException {
        sizeOf(tag);
        return control.number("GetTagVal", tag);
    }

    void set(String tag, double value) throws IOException {
        sizeOf(tag);
        if (control.number("SetTagVal", tag, (float) value) == 0) {
            throw new IOException("The RX5 does not take a value for the tag '" + tag + "'" + reason()
                    + "; check amplifier.parameters.");
        }
    }

    void run() throws IOException {
        control.number("Run");
        requireRunning();
    }

    void requireRunning() throws IOException {
        if (((int) status.number() & RUNNING) != RUNNING) {
            throw stopped();
        }
    }

    IOException unread() throws IOException {
        return new IOException("ReadTag did not bring the Pentusa's samples" + reason()
                + "; check the rack's fibres, and that the buffers hold floats.");
    }

    private IOException stopped() throws IOException {
        return new IOException("The Pentusa's circuit is not running" + reason()
                + "; check the rack's power and fibres, and that no other program, such as OpenEx, uses it.");
    }

    private String reason() throws IOException {
        String error = control.text("GetError").strip();
        return error.isEmpty() ? "" : " (" + error + ")";
    }
}
