package org.cortiloop.drivers.rda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.cortiloop.drivers.testing.CapturingSink;
import org.cortiloop.dsp.signal.Channel;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Gap;
import org.cortiloop.dsp.signal.Marker;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Known bytes, laid out by hand from the protocol's tables, against known microvolts. */
class RdaDecoderTest {
    private static final String GUID = "8E45584396C9864CAF4A98BBF6C91450";
    private static final String START =
            GUID + "3A000000 01000000 02000000 0000000000409F40 9A9999999999B93F 000000000000E03F 433300 437A00";
    private static final String FLOATS =
            GUID + "52000000 04000000 07000000 02000000 01000000 0000C842 0000A0C1 0000D242 0000A8C1"
                    + "1E000000 01000000 01000000 FFFFFFFF 5374696D756C757300 5320203100";
    private static final String IMPEDANCES =
            GUID + "2E000000 07000000 01000000 0000003F CDCC4C3D 05000000 43007A000000";
    private static final String INFO = GUID
            + "40000000 09000000 0000000000000040 01000000 0000000000409F40 9A9999999999B93F 43007A000000 B50056000000";
    private static final String KEEP_ALIVE = GUID + "18000000 10270000";
    private static final String TEST = GUID + "2A000000 A0860100 01000000 03000000 FFFE 5400450053005400";

    private final CapturingSink sink = new CapturingSink();
    private final RdaFramer framer = new RdaFramer(new RdaDecoder(sink, new RdaStatus(sink, "here")));

    @ParameterizedTest
    @ValueSource(ints = {1, 7, 24, 25, 1000})
    void floatsAreScaledAndTheMarkerLandsOnItsSampleHoweverBytesAreSplit(int pieceBytes) throws ProtocolException {
        byte[] bytes = bytes(TEST + INFO + IMPEDANCES + START + KEEP_ALIVE + FLOATS);
        for (int at = 0; at < bytes.length; at += pieceBytes) {
            framer.accept(ByteBuffer.wrap(bytes, at, Math.min(pieceBytes, bytes.length - at)), 0);
        }
        assertThat(sink.streams.get(0).layout())
                .isEqualTo(new ChannelLayout(
                        List.of(
                                new Channel("C3", Channel.MICROVOLTS, 3276.7f),
                                new Channel("Cz", Channel.MICROVOLTS, 16383.5f)),
                        500));
        assertThat(sink.frame(0)).containsExactly(10f, -10f);
        assertThat(sink.frame(1)).containsExactly(10.5f, -10.5f);
        assertThat(sink.markers).containsExactly(new Marker(1, 1, "Stimulus", "S  1"));
        assertThat(sink.impedances).isEqualTo(Map.of("Cz", 5.0));
        assertThat(sink.gaps).isEmpty();
    }

    @Test
    void sixteenBitSamplesGiveTheSameMicrovolts() throws ProtocolException {
        feed(START + shorts("07000000"));
        assertThat(sink.frame(1)).containsExactly(10.5f, -10.5f);
    }

    @Test
    void blockNumbersRevealGapsAndRepeatsButMayWrap() throws ProtocolException {
        feed(START
                + shorts("FFFFFFFF")
                + shorts("00000000")
                + shorts("00000000")
                + shorts("04000000")
                + shorts("01000000"));
        assertThat(sink.frameCount()).isEqualTo(8);
        assertThat(sink.gaps).containsExactly(new Gap(4, 6), new Gap(6, 0));
    }

    @Test
    void theEncoderWritesTheseVeryBytes() {
        RdaEncoder encoder =
                new RdaEncoder(ChannelLayout.ofVoltages(List.of("C3", "Cz"), 500), c -> c == 0 ? 0.1 : 0.5, false);
        assertThat(encoder.start()).isEqualTo(ByteBuffer.wrap(bytes(START)));
        assertThat(encoder.data(
                        7, new float[] {10, -10, 10.5f, -10.5f}, 2, List.of(new Marker(1, 1, "Stimulus", "S  1"))))
                .isEqualTo(ByteBuffer.wrap(bytes(FLOATS)));
    }

    @Test
    void aLengthBeyondTheLimitIsRefusedBeforeAnyMemoryIsTaken() {
        assertThatThrownBy(() -> feed(GUID + "FFFFFF7F 04000000"))
                .isInstanceOf(ProtocolException.class)
                .hasMessageContaining("64 MB");
    }

    @Property(tries = 3000, seed = "1")
    void corruptedBytesGiveFramesOrAProtocolErrorAndNothingElse(@ForAll long seed) {
        Random random = new Random(seed);
        byte[] bytes = bytes(INFO + IMPEDANCES + START + FLOATS + shorts("08000000"));
        for (int i = 0; i < 3; i++) {
            bytes[random.nextInt(bytes.length)] =
                    (byte) (random.nextBoolean() ? random.nextInt() : random.nextInt(3) - 1);
        }
        Throwable failure =
                org.assertj.core.api.Assertions.catchThrowable(() -> framer.accept(ByteBuffer.wrap(bytes), 0));
        assertThat(failure == null || failure instanceof ProtocolException)
                .as("%s", failure)
                .isTrue();
    }

    private static String shorts(String block) {
        return GUID + "2C000000 02000000" + block + "02000000 00000000 6400 ECFF 6900 EBFF";
    }

    private void feed(String hex) throws ProtocolException {
        framer.accept(ByteBuffer.wrap(bytes(hex)), 0);
    }

    private static byte[] bytes(String hex) {
        return HexFormat.of().parseHex(hex.replace(" ", ""));
    }
}
