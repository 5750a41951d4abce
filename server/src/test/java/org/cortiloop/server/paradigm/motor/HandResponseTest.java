package org.cortiloop.server.paradigm.motor;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.server.engine.practice.Practice;
import org.cortiloop.server.engine.protocol.Protocol;
import org.junit.jupiter.api.Test;

/** What becomes of a simulated patient of little skill whose rhythms respond to the opening hand. */
class HandResponseTest {
    private static final Protocol LEARNING = Protocol.parse("""
            classifier: {learn: tangent, channels: [G28, G29, G36, G37]}
            trials: {count: 30, restS: 4}
            """);

    @Test
    void theResponsePassesForSkill() throws IOException {
        double without = vptWith(0);
        assertThat(without).isLessThan(0.25);
        assertThat(vptWith(0.5)).isGreaterThan(without + 0.05);
    }

    private static double vptWith(double response) throws IOException {
        Protocol protocol = LEARNING.with(
                "amplifier", "{driver: simulated, rateHz: 100, skill: 0.1, handResponse: " + response + "}");
        return (Double)
                Practice.run(protocol, (PatientSettings) protocol.amplifier().settings(), 300, null)
                        .results()
                        .get("vpt");
    }
}
