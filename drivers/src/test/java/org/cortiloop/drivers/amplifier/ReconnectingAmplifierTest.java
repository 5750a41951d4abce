package org.cortiloop.drivers.amplifier;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.EOFException;
import java.io.IOException;
import java.net.ConnectException;
import org.cortiloop.drivers.testing.CapturingSink;
import org.junit.jupiter.api.Test;

class ReconnectingAmplifierTest {
    @Test
    void javasOwnWordsForABrokenLinkGainTheRemedy() {
        assertTold(
                new ConnectException("Connection refused"),
                "The amplifier cannot be reached (Connection refused); check the cable.");
        assertTold(new EOFException(), "The amplifier cannot be reached (it closed the connection); check the cable.");
    }

    @Test
    void aDriversOwnSentenceIsLeftAlone() {
        assertTold(new EOFException("The box hung up; restart it."), "The box hung up; restart it.");
    }

    private static void assertTold(IOException failure, String message) {
        Connection broken = new Connection() {
            @Override
            public void open(Feed feed) throws IOException {
                throw failure;
            }

            @Override
            public void read(Feed feed) {}

            @Override
            public void close() {}
        };
        CapturingSink sink = new CapturingSink();
        try (Amplifier amplifier = new ReconnectingAmplifier(() -> broken, 1000, "check the cable")) {
            amplifier.start(sink);
            assertThat(sink.awaitStatus(message).message()).isEqualTo(message);
        }
    }
}
