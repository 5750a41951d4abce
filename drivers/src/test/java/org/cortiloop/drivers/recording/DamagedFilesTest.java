package org.cortiloop.drivers.recording;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cortiloop.drivers.parsing.Siblings;
import org.cortiloop.dsp.input.InputException;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Whatever happens to a file, it either reads to its end or is refused with a sentence, quickly and in little memory. */
class DamagedFilesTest {
    /** Set higher for a longer search. */
    private static final int TRIES = Integer.getInteger("cortiloop.damageTries", 400);

    private static final long MAX_ALLOCATED_BYTES = 32 << 20;
    private static final List<String> LIES = List.of(
            "-1",
            "0",
            "99999999",
            "2147483648",
            "9999999999999999999",
            "1e308",
            "1e-999999999",
            "NaN",
            "",
            "\"",
            "{",
            "\n");

    interface Maker {
        Path make(Path folder) throws IOException;
    }

    static Stream<Named<Maker>> files() {
        Bytes six = new Bytes().add(1f, 2f, 3f, 4f, 5f, 6f);
        String floats = "[Binary Infos]\nBinaryFormat=IEEE_FLOAT_32\nDataOffset=0";
        String ascii = "[ASCII Infos]\nSkipLines=0\nSkipColumns=1";
        return Stream.of(
                Named.of("BrainVision", folder -> Samples.brainVision(folder, "Codepage=UTF-8", floats, six)),
                Named.of(
                        "vectorized",
                        folder -> Samples.brainVision(folder, "DataOrientation=VECTORIZED\nDataPoints=3", floats, six)),
                Named.of(
                        "ASCII",
                        folder -> Samples.brainVision(
                                folder, "DataFormat=ASCII", ascii, new Bytes().add("0 1 2\n1 3 4\n2 5 6\n"))),
                Named.of(
                        "vectorized ASCII",
                        folder -> Samples.brainVision(
                                folder,
                                "DataFormat=ASCII\nDataOrientation=VECTORIZED",
                                ascii,
                                new Bytes().add("a 1 2 3\nb 4 5 6\n"))),
                Named.of("EDF", folder -> Samples.edf(folder.resolve("a.edf"), 2, "3")),
                Named.of("BDF", folder -> Samples.edf(folder.resolve("a.bdf"), 3, "-1")),
                Named.of("BCI2000", folder -> Samples.bci2000(folder.resolve("a.dat"))),
                Named.of("XDF", folder -> Samples.xdf().writeTo(folder.resolve("a.xdf"))),
                Named.of("TDT", Samples::tdt),
                Named.of("SEV", Samples::sev),
                Named.of("DSI-Streamer", folder -> Files.writeString(folder.resolve("a.csv"), Samples.DSI)),
                Named.of("CSV with events", folder -> {
                    Files.writeString(
                            folder.resolve("a_events.csv"),
                            "onset,duration,label,sample\n0.1,0.1,a,1\n0.2,0,New Segment,2\n");
                    return Files.writeString(
                            folder.resolve("a.csv"),
                            "time;C3;Status;marker\n0,0;1;0;\n0,1;2;1;\"a\"\n0,2;3;0;\n0,9;4;0;\n1,0;5;0;\n");
                }));
    }

    @ParameterizedTest
    @MethodSource("files")
    void isReadOrRefused(Maker maker, @TempDir Path folder) throws IOException {
        Path path = maker.make(folder);
        assertThat(reads(path)).isTrue();
        List<Path> parts = Siblings.filesIn(folder);
        com.sun.management.ThreadMXBean threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        Set<Boolean> outcomes = new HashSet<>();
        Assertions.assertTimeoutPreemptively(Duration.ofMillis(60_000 + 10L * TRIES), () -> {
            for (int seed = 0; seed < TRIES; seed++) {
                SplittableRandom random = new SplittableRandom(seed);
                Path part = parts.get(random.nextInt(parts.size()));
                byte[] sound = Files.readAllBytes(part);
                byte[] damaged = damage(sound, random);
                Files.write(part, random.nextBoolean() ? damaged : damage(damaged, random));
                long before = threads.getCurrentThreadAllocatedBytes();
                outcomes.add(Assertions.assertDoesNotThrow(() -> reads(path), "seed " + seed));
                assertThat(threads.getCurrentThreadAllocatedBytes() - before)
                        .as("seed " + seed)
                        .isLessThan(MAX_ALLOCATED_BYTES);
                Files.write(part, sound);
            }
        });
        assertThat(outcomes).containsExactlyInAnyOrder(true, false);
    }

    private static boolean reads(Path path) throws IOException {
        Recording recording;
        try {
            recording = Recordings.open(path);
        } catch (InputException refusal) {
            assertThat(refusal.getMessage())
                    .contains(path.resolveSibling("").toString())
                    .doesNotContain("Exception", "\n")
                    .endsWith(".");
            return false;
        }
        try (recording) {
            Frames.all(recording);
            assertThat(recording.markers()).allMatch(marker -> marker.sample() >= 0 && marker.durationSamples() >= 0);
            assertThat(recording.gaps())
                    .allMatch(gap ->
                            gap.sample() >= 0 && gap.sample() <= recording.sampleCount() && gap.lostSamples() >= 0);
        }
        return true;
    }

    private static byte[] damage(byte[] sound, SplittableRandom random) {
        if (sound.length == 0) {
            return sound;
        }
        byte[] bytes = sound.clone();
        int at = random.nextInt(bytes.length);
        int end = Math.min(bytes.length, at + 1 + random.nextInt(8));
        String text = new String(bytes, StandardCharsets.ISO_8859_1);
        switch (random.nextInt(6)) {
            case 0 -> bytes = Arrays.copyOf(bytes, at);
            case 1 -> bytes[at] = (byte) random.nextInt();
            case 2 -> Arrays.fill(bytes, at, end, (byte) new int[] {0, 0x7F, 0xFF}[random.nextInt(3)]);
            case 3 -> bytes = (text.substring(0, at) + text.substring(end)).getBytes(StandardCharsets.ISO_8859_1);
            default -> {
                Matcher number = Pattern.compile("[\\d.]+").matcher(text);
                if (number.find(at)) {
                    String lie = LIES.get(random.nextInt(LIES.size()));
                    int resume = random.nextBoolean()
                            ? number.end()
                            : Math.min(text.length(), number.start() + lie.length());
                    bytes = (text.substring(0, number.start()) + lie + text.substring(resume))
                            .getBytes(StandardCharsets.ISO_8859_1);
                }
            }
        }
        return bytes;
    }
}
