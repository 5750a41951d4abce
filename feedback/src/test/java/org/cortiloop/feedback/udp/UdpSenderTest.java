package org.cortiloop.feedback.udp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UdpSenderTest {
    @Test
    void theStepDatagramIsExactlyAsDocumented() throws IOException {
        assertThat(sent(UdpTarget.Format.JSON, 1))
                .containsExactly(
                        "{\"v\":1,\"seq\":412,\"sample\":16480,\"phase\":\"move\",\"value\":0.73,\"intent\":true,\"on\":true,\"valid\":true}");
    }

    @Test
    void appConnectorLinesGoOneToADatagramWithTheSignalLast() throws IOException {
        assertThat(sent(UdpTarget.Format.BCI2000, 7))
                .containsExactly(
                        "Running 1\n",
                        "TargetCode 1\n",
                        "Feedback 1\n",
                        "Intent 1\n",
                        "On 1\n",
                        "Valid 1\n",
                        "Signal(0,0) 0.73\n");
    }

    @Property(tries = 2000, seed = "1")
    void everyFiniteValueIsWrittenAsAJsonNumberThatReadsBack(@ForAll long seed) {
        Random random = new Random(seed);
        double value = random.nextGaussian() * Math.pow(10, random.nextInt(random.nextBoolean() ? 24 : 300) - 12);
        String text = StandardCharsets.US_ASCII
                .decode(new AsciiLine().addDecimal(value).take())
                .toString();
        assertThat(text).matches("-?(0|[1-9]\\d*)(\\.\\d+)?(e\\d+)?");
        assertThat(Double.parseDouble(text)).isCloseTo(value, within(1e-9 + 1e-12 * Math.abs(value)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"20321", "localhost", "localhost:0", "localhost:70000", "udp://localhost:1"})
    void aBadAddressIsRefusedWithAnExample(String address) {
        assertThatThrownBy(() -> new UdpTarget(address, UdpTarget.Format.JSON)).hasMessageContaining("127.0.0.1:20321");
    }

    private static List<String> sent(UdpTarget.Format format, int count) throws IOException {
        Decision decision = new Decision();
        decision.seq = 412;
        decision.sample = 16_480;
        decision.phase = Decision.MOVE;
        decision.value = 0.73;
        decision.run = 1;
        decision.intent = decision.on = decision.valid = decision.scored = true;
        try (DatagramSocket listener = new DatagramSocket(0, InetAddress.getLoopbackAddress());
                UdpSender sender = new UdpSender(new UdpTarget("127.0.0.1:" + listener.getLocalPort(), format))) {
            listener.setSoTimeout(60_000);
            assertThat(sender.send(decision, false)).isTrue();
            List<String> texts = new ArrayList<>();
            while (texts.size() < count) {
                DatagramPacket packet = new DatagramPacket(new byte[512], 512);
                listener.receive(packet);
                texts.add(new String(packet.getData(), 0, packet.getLength(), StandardCharsets.US_ASCII));
            }
            return texts;
        }
    }
}
