package org.cortiloop.server.engine.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.testing.FuzzTarget;
import org.cortiloop.server.engine.settings.NodeParser;
import org.cortiloop.server.testing.ShortRun;

/** A protocol file, which is read, written back as a session would store it, and run for a few steps. */
public final class ProtocolFuzzTest extends FuzzTarget {
    private static final ProtocolFuzzTest TARGET = new ProtocolFuzzTest();
    private static final double RATE_HZ = 1000;
    private static final String OPTIONAL_KEYS = """
            {"amplifier": {"driver": "gusbamp", "rateHz": 256},
             "signal": {"reference": ["G1", "G2"], "derived": {"D": {"G1": 1, "G2": -0.5}}, "alignment": {"G1": 0.5},
                        "lowPassHz": 100, "saturatedUv": 500},
             "features": {"channels": ["D"], "bandsHz": [[18, 22]]},
             "connector": {"states": ["Grip"]}}
            """;

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        TARGET.tryOut(input);
    }

    /** With their defaults filled in, so that every key is there to be changed. */
    @Override
    protected List<byte[]> seeds() {
        Stream<Protocol> own = Demonstrable.all().stream()
                .flatMap(type -> type.rehearsals().stream().map(type::protocolOf));
        Stream<Protocol> amplifiers = Stream.of(
                        "brainamp-rda",
                        "dsi-streamer",
                        "dsi-serial, port: COM4",
                        "lsl",
                        "pentusa, circuit: a.rcx",
                        "simulated")
                .map(keys -> Protocol.parse("paradigm: rest\namplifier: {driver: " + keys + "}"));
        Stream<String> filledIn = Stream.of(own, amplifiers, Stream.of(Protocol.parse(OPTIONAL_KEYS)))
                .flatMap(protocols -> protocols)
                .map(protocol -> stored(protocol).replace(Path.of("").toAbsolutePath() + File.separator, ""));
        return Stream.concat(filledIn, Stream.of(OPTIONAL_KEYS))
                .map(text -> text.getBytes(StandardCharsets.UTF_8))
                .toList();
    }

    @Override
    protected boolean read(byte[] input) throws IOException {
        Path file = Files.write(emptyFolder().resolve("protocol.yaml"), input);
        if (ShortRun.leavesFolder(NodeParser.read(file))) {
            return false;
        }
        Protocol protocol = Protocol.read(file);
        String stored = stored(protocol);
        assertThat(org.junit.jupiter.api.Assertions.assertDoesNotThrow(
                        () -> stored(Protocol.read(Files.writeString(file, stored)))))
                .isEqualTo(stored);
        if (protocol.common().amplifier() != null) {
            protocol.amplifier()
                    .layout()
                    .ifPresent(known -> assertThat(known.count()).isPositive());
        }
        Set<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        IntStream.rangeClosed(1, 16).forEach(number -> names.add("G" + number));
        protocol.namedChannels().stream()
                .filter(name -> !name.equals("D"))
                .limit(16)
                .forEach(names::add);
        ShortRun.of(protocol, ChannelLayout.ofVoltages(List.copyOf(names), RATE_HZ));
        return true;
    }

    private static String stored(Protocol protocol) {
        return protocol.toYaml(protocol.common().amplifier() == null ? null : protocol.amplifier());
    }
}
