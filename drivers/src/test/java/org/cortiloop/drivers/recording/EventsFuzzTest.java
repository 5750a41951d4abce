package org.cortiloop.drivers.recording;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.cortiloop.dsp.testing.Parts;

/** A table of events, and the short recording that it lies beside. */
public final class EventsFuzzTest extends RecordingTarget {
    private static final EventsFuzzTest TARGET = new EventsFuzzTest();

    public EventsFuzzTest() {
        super("a.csv", "a_events.tsv", "a.csv");
    }

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        TARGET.tryOut(input);
    }

    @Override
    protected List<byte[]> seeds() throws IOException {
        byte[] signal = Parts.bytes("t,C3,marker\n0,1,\n0.1,2,a\n0.2,3,\n0.9,4,\n1,5,\n");
        return Stream.of(
                        "onset\tduration\ttrial_type\tsample\n0.1\t0.1\ta\t1\n0.2\tn/a\tNew Segment\t2\n",
                        "onset (ms);end (ms);task;stimulation\n100;200,5;move;2 mA\n900;1000;rest;off\n")
                .map(table -> Parts.join(List.of(Parts.bytes(table), signal)))
                .toList();
    }
}
