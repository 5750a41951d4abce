package org.cortiloop.feedback.player;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;
import org.cortiloop.dsp.testing.FuzzTarget;
import org.cortiloop.dsp.testing.Parts;
import org.cortiloop.feedback.udp.Reply;

/** A datagram at the player, or at the server from a player: a step, a reply, or nothing. */
public final class DatagramFuzzTest extends FuzzTarget {
    private static final DatagramFuzzTest TARGET = new DatagramFuzzTest();
    private static final String STEP =
            "{\"v\":1,\"seq\":412,\"sample\":16480,\"phase\":\"move\",\"value\":0.73,\"intent\":true,\"on\":true,\"valid\":true";
    private static final String SCENE =
            ",\"scene\":{\"kind\":\"speller\",\"labels\":[\"A\",\"\\u00E4\"],\"flashes\":[{\"id\":1,\"row\":0,\"inMs\":200.5}]}";

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        TARGET.tryOut(input);
    }

    @Override
    protected List<byte[]> seeds() {
        Stream<String> replies = Stream.of(
                        Reply.probe(1.5),
                        Reply.flash(3, 20.25),
                        Reply.drawn(412, 8),
                        new Reply(Reply.Type.CLOCK, 0, 1.5, 7, 0))
                .map(reply ->
                        StandardCharsets.US_ASCII.decode(reply.toDatagram()).toString());
        return Stream.concat(Stream.of(STEP + "}", STEP + SCENE + "}"), replies)
                .map(Parts::bytes)
                .toList();
    }

    @Override
    protected boolean read(byte[] input) {
        // A socket's buffer still holds the end of a longer datagram.
        byte[] buffer = Parts.bytes(Parts.text(input) + "\"}");
        Step step = Step.parse(buffer, input.length);
        if (step != null) {
            byte[] forPages = ("{\"v\":1," + step.toJson().substring(1)).getBytes(StandardCharsets.UTF_8);
            Step shown = Step.parse(forPages, forPages.length);
            assertThat(List.of(shown.seq(), shown.phase(), shown.on(), shown.valid()))
                    .containsExactly(step.seq(), step.phase(), step.on(), step.valid());
        }
        Reply reply = Reply.parse(buffer, input.length);
        if (reply != null) {
            ByteBuffer again = reply.toDatagram();
            assertThat(Reply.parse(again.array(), again.limit())).isEqualTo(reply);
        }
        return step != null || reply != null;
    }
}
