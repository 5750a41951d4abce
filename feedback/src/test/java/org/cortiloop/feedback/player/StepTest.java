package org.cortiloop.feedback.player;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StepTest {
    private static final String DATAGRAM =
            "{\"v\":1,\"seq\":412,\"sample\":16480,\"phase\":\"move\",\"value\":0.73,\"intent\":true,\"on\":true,\"valid\":true}";

    @Test
    void readsTheDocumentedDatagram() {
        assertThat(parse(DATAGRAM + "\n")).isEqualTo(new Step(412, "move", true, true, false, null));
    }

    @Test
    void skipsKeysAndPhasesThatItDoesNotKnow() {
        String later = DATAGRAM.replace("}", ",\"more\":{\"on\":false,\"seq\":[1]},\"simulated\":true}");
        assertThat(parse(later.replace("move", "<b>"))).isEqualTo(new Step(412, "idle", true, true, true, null));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    "v":1        | "v":2
                    "v":1        | "v":1.5
                    "v":1        | "w":1
                    412          | -1
                    412          | 99999999999999999999
                    "move"       | ["move"]
                    "on":true    | "on":"true"
                    "on":true    | "on":1
                    "valid":true | "other":true
                    }            | }{}
                    {            | [{
                    """)
    void refusesADatagramWithOneThingWrong(String right, String wrong) {
        assertThat(parse(DATAGRAM.replace(right, wrong))).isNull();
    }

    @Test
    void refusesEveryTruncation() {
        for (int length = 0; length < DATAGRAM.length(); length++) {
            assertThat(Step.parse(DATAGRAM.getBytes(StandardCharsets.UTF_8), length))
                    .isNull();
        }
    }

    @Test
    void neverThrowsOnDamagedBytes() {
        SplittableRandom random = new SplittableRandom(1);
        int refused = 0;
        for (int i = 0; i < 5000; i++) {
            byte[] bytes = DATAGRAM.getBytes(StandardCharsets.UTF_8);
            for (int hits = random.nextInt(1, 6); hits > 0; hits--) {
                bytes[random.nextInt(random.nextBoolean() ? 4 : bytes.length)] =
                        (byte) (random.nextBoolean() ? 0 : random.nextInt());
            }
            refused += Step.parse(bytes, bytes.length) == null ? 1 : 0;
        }
        assertThat(refused).isGreaterThan(4500);
    }

    private static Step parse(String datagram) {
        byte[] bytes = datagram.getBytes(StandardCharsets.UTF_8);
        return Step.parse(bytes, bytes.length);
    }
}
