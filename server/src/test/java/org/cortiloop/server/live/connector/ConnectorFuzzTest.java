package org.cortiloop.server.live.connector;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.cortiloop.dsp.testing.FuzzTarget;
import org.cortiloop.dsp.testing.Parts;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.protocol.ConnectorSettings;

/** Datagrams of AppConnector lines, which may become markers and warnings, and nothing else. */
public final class ConnectorFuzzTest extends FuzzTarget {
    private static final ConnectorFuzzTest TARGET = new ConnectorFuzzTest();
    private static final ConnectorSettings SETTINGS =
            new ConnectorSettings("127.0.0.1:20320", List.of("Grip*", "*a*b?"), List.of("Go"));

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        TARGET.tryOut(input);
    }

    @Override
    protected List<byte[]> seeds() {
        return List.of(Parts.join(
                List.of(Parts.bytes("Grip 3\nGo\r\nRunning 0\n"), Parts.bytes("Signal(0,0) 1.5\ngripForce\t2,5\n"))));
    }

    @Override
    protected boolean read(byte[] input) {
        List<Event> events = new ArrayList<>();
        Admission admission = new Admission(SETTINGS, false, events::add);
        Parts.split(input, 3).forEach(datagram -> admission.onDatagram(Parts.text(datagram), 0));
        List<Event> markers =
                events.stream().filter(event -> !event.is(Event.WARNING)).toList();
        assertThat(markers)
                .hasSizeLessThanOrEqualTo(Admission.MAX_EVENTS_PER_S)
                .allMatch(event ->
                        event.is(Event.MARKER) && event.toMarker().label().matches("(?i)go|\\w{1,64}=\\d{1,10}"));
        assertThat(events)
                .allMatch(event -> event.origin() == Event.Origin.SERVER
                        && event.text("message").matches("\\P{Cc}{0,200}"));
        return !markers.isEmpty();
    }
}
