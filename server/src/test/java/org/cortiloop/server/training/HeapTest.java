package org.cortiloop.server.training;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.server.testing.Cli;
import org.cortiloop.server.testing.Signals;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each kind refuses a heap that is too small, and then makes do with the one that it named. */
class HeapTest {
    private static final int SMALL_MB = 48;

    @TempDir
    Path folder;

    @Test
    void aFilterAndANetworkTrainInTheHeapThatTheyName() throws Exception {
        Path recording = noise(128, 10, 1200, List.of());
        String flags =
                " --inputs C* --targets LAST --compare none --transform none --common keep --relevance 1 --ridge 1 --max-inputs 16";

        trainsInTheNamedHeap("wiener", recording, flags);
        trainsInTheNamedHeap(
                "esn", recording, flags + " --units 100 --leak 1 --input-weight 0.1 --bias 0 --output bent");
    }

    @Test
    void eegnetHoldsItsSignalOnce() throws Exception {
        Path recording =
                noise(64, 250, 600, markers(120, i -> new Marker(1250L * i, 1250, "", i % 2 == 0 ? "left" : "right")));

        trainsInTheNamedHeap("eegnet", recording, " --epochs 1 --folds 2 --step-ms 1000 --kernel 8");
    }

    @Test
    void intensityTrainsInTheHeapThatItNames() throws Exception {
        Path recording = noise(1, 1000, 61, markers(1500, i -> new Marker(40L * i + 40, 0, "", 1 + i % 4 + " mA")));

        trainsInTheNamedHeap("intensity", recording, " --tuning-sweeps 16");
    }

    @Test
    void aSpellerIsScoredInAHeapThatCouldNotHoldItsEpochs() throws Exception {
        List<Marker> markers = new ArrayList<>();
        for (int flash = 0; flash < 3600; flash++) {
            markers.add(new Marker(4L * flash, 0, "", "Flash " + (1 + flash % 12)));
            if (flash % 6 == 0) {
                markers.add(new Marker(4L * flash, 0, "", "target"));
            }
        }
        Path recording = noise(96, 32, 452, markers);
        String flags = " --method stepwise --bin-ms 31 --max-steps 2";
        assertThat(train(SMALL_MB, "p300", recording, flags).err())
                .contains("3600 flashes of 2400 features needs a heap");
        Cli.json(arguments("p300", recording, flags + " --span 0:20"));

        Cli.Result scored = run(SMALL_MB, "evaluate", folder.resolve("model"), recording, "--json");

        assertThat(scored.status()).as(scored.err()).isZero();
        assertThat(scored.json().get("countedFlashes").asInt()).isEqualTo(3600);
    }

    @Test
    void takesFewerThreadsRatherThanRefuse() {
        long quarter = Runtime.getRuntime().maxMemory() / 4;

        assertThat(Heap.threads(8, threads -> threads * quarter, "Work", "do less"))
                .isBetween(2, 3);
        assertThat(Heap.threads(8, threads -> threads, "Work", "do less")).isEqualTo(8);
    }

    private void trainsInTheNamedHeap(String kind, Path recording, String flags) throws Exception {
        Cli.Result refused = train(SMALL_MB, kind, recording, flags);
        Matcher advice =
                Pattern.compile("needs a heap of (\\d+) MB.*JAVA_OPTS=-Xmx\\1m").matcher(refused.err());
        assertThat(advice.find()).as(refused.err()).isTrue();
        assertThat(refused.status()).isEqualTo(2);
        assertThat(refused.err()).doesNotContain("Reading");

        Cli.Result trained = train(Integer.parseInt(advice.group(1)), kind, recording, flags);

        assertThat(trained.status()).as(trained.err()).isZero();
    }

    private Cli.Result train(int heapMb, String kind, Path recording, String flags) throws Exception {
        return run(heapMb, arguments(kind, recording, flags));
    }

    private Object[] arguments(String kind, Path recording, String flags) {
        return Stream.concat(
                        Stream.of("train", kind, recording, "--model", folder.resolve("model")),
                        Stream.of(flags.strip().split(" ")))
                .toArray();
    }

    private static Cli.Result run(int heapMb, Object... arguments) throws Exception {
        List<String> flags = new ArrayList<>(Cli.QUICK_START);
        flags.add("-Xmx" + heapMb + "m");
        try (Cli.Child child = Cli.start(List.of(), flags, arguments)) {
            return child.await();
        }
    }

    private Path noise(int channels, int rateHz, int seconds, List<Marker> markers) throws IOException {
        ChannelLayout layout = ChannelLayout.ofVoltages(
                IntStream.rangeClosed(1, channels)
                        .mapToObj(c -> c < channels ? "C" + c : "LAST")
                        .toList(),
                rateHz);
        return Signals.write(folder.resolve("noise.vhdr"), layout, Signals.noise(layout, rateHz * seconds, 1), markers);
    }

    private static List<Marker> markers(int count, IntFunction<Marker> marker) {
        return IntStream.range(0, count).mapToObj(marker).toList();
    }
}
