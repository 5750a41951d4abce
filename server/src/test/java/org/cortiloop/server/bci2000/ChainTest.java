package org.cortiloop.server.bci2000;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.dsp.testing.Prerequisites;
import org.cortiloop.server.testing.Cli;
import org.cortiloop.server.testing.Signals;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Settings that no real run has, against the chain's mathematics written out in NumPy. */
class ChainTest {
    private static final ChannelLayout LAYOUT = ChannelLayout.ofVoltages(List.of("F3", "C3", "Cz", "C4", "Pz"), 300);
    private static final int BLOCK = 10, BLOCKS = 120, TRIAL_BLOCKS = 20;
    private static final String BASE = """
            Source int SamplingRate= 0.3kHz
            Source int SampleBlockSize= 10
            Application float PreFeedbackDuration= 1s
            Filtering int WindowLength= 1/4s
            Filtering int ModelOrder= 6
            Filtering floatlist NormalizerOffsets= 1 2
            Filtering floatlist NormalizerGains= 1 0.5
            Filtering float BufferLength= 15
            Filtering matrix BufferConditions= 2 1 Feedback&&TargetCode==1 Feedback&&TargetCode==2
            """;
    private static final String MODEL = """
            import sys, numpy as np, scipy.signal
            x = np.fromfile(sys.argv[1], '<f4').reshape(-1, 5).astype(float)
            N, order, points, width, tau, mode, always, root, trend, g = 75, 6, 15, 3, 0, 0, False, True, None, 1
            def aligned(d): return (1 - np.array(d)) * x + np.array(d) * np.vstack([np.zeros(5), x[:-1]])
            def taper(a, b):
                full = np.zeros(N)
                for j in range(N // 2 + 1):
                    full[N - 1 - j] = full[j] = 1 - a - b - a * np.cos(2 * np.pi * j / N) + b * np.cos(4 * np.pi * j / N)
                return full
            exec(sys.argv[2])
            def feature(y, end, hz):
                w = np.concatenate([np.zeros(N), y])[end:end + N]
                f = b = g * (scipy.signal.detrend(w, type=trend) if trend else w)
                a, e = np.ones(1), np.mean(f ** 2)
                for _ in range(order):
                    f, b = f[1:], b[:-1]
                    k = 2 * f @ b / (f @ f + b @ b)
                    f, b, a, e = f - k * b, b - k * f, np.append(a, 0) - k * np.append(a, 0)[::-1], e * (1 - k * k)
                at = hz + width * ((np.arange(points) + 0.5) / points - 0.5)
                power = np.mean(2 * e / abs(np.polyval(a, np.exp(2j * np.pi * at / 300))) ** 2)
                return np.sqrt(power) if root else power
            low, offset, gain, buffers, was = 0, 2, 0.5, [[], []], True
            for block in range(len(x) // 10):
                r = np.exp(-1 / tau) if tau else 0
                low = r * low + (1 - r) * sum(weight * feature(y, 10 * block + 10, hz) for y, hz, weight in terms)
                feedback = 5 <= block % 20 < 15
                if feedback:
                    buffers[block // 20 % 2].append(low)
                held = [np.array(b[-15:] if len(b) >= 15 else [0] + b[:-1]) for b in buffers if b]
                if mode and held and (always or (not feedback and not was)):
                    mean = np.mean([h.mean() for h in held])
                    variance = np.mean([(h ** 2).mean() for h in held]) - mean ** 2
                    offset = float(np.float32(mean))
                    gain = variance ** -0.5 if mode == 2 and variance > 1e-10 else gain
                was = not feedback
                print((low - offset) * gain)
            """;

    @TempDir
    Path folder;

    static Stream<Arguments> cases() {
        return Stream.of(Arguments.of("""
                        Source int AlignChannels= 1
                        Source list TransmitChList= 2 Pz C?
                        Filtering int SpatialFilterType= 3
                        Filtering list SpatialFilterCAROutput= 2 C4 2
                        Filtering int WindowFunction= 2
                        Filtering int WindowLength= 8
                        Filtering int Detrend= 1
                        Filtering int OutputType= 1
                        Filtering float LPTimeConstant= 2.5
                        Filtering intlist Adaptation= 1 2
                        Filtering matrix Classifier= 2 4 1 12Hz 1 -1 2 11Hz 1 1/2
                        """, """
                        y = aligned(np.arange(5) / 5); y = y - y[:, 1:].mean(1, keepdims=True)
                        N = 80; g, trend, root, tau, mode = taper(.5, 0), 'constant', False, 2.5, 2
                        terms = [(y[:, 3], 12, -1), (y[:, 1], 12, .5)]
                        """), Arguments.of("""
                        Source list TransmitChList= 1 2:5
                        Filtering int SpatialFilterType= 2
                        Filtering int SpatialFilterMissingChannels= 0
                        Filtering matrix SpatialFilter= 7 3 C3 gone 1 T7 gone -1 Cz mid 1 4 mid -1/(1+1) 1 1 2 C4 1 -1 C4 1 -1/4
                        Filtering int Detrend= 2
                        Filtering int WindowFunction= 3
                        Filtering float BinWidth= 5Hz
                        Filtering float LastBinCenter= 150Hz
                        Filtering int EvaluationsPerBin= 4
                        Filtering intlist Adaptation= 1 1
                        Filtering string UpdateTrigger= %
                        Filtering matrix Classifier= 3 4 2 1 1 1 1 150Hz 1 -2 mid 3 1 3
                        """, """
                        mid, first = x[:, 2] - x[:, 4] / 2, 2 * x[:, 1] - 1.25 * x[:, 3]
                        g, trend, width, points, mode, always = taper(.5, .08), 'linear', 5, 4, 1, True
                        terms = [(mid, 0, 1), (first, 150, -2), (mid, 10, 3)]
                        """), Arguments.of("""
                        System matrix SignalProcessingVersion= { Framework Build } 1 3.0.4 Jun%2030%202012%2019:06:34
                        Source int AlignChannels= 1
                        Source floatlist SourceChTimeOffset= 5 0 0.9 0 0.1 0
                        Source list TransmitChList= 2 C4 2
                        Filtering matrix SpatialFilter= { a b } { C3 C4 } 1 -1 0.5 2
                        Filtering float FirstBinCenter= 7
                        Filtering int WindowFunction= 1
                        Filtering matrix Classifier= 2 4 b 2 1 1 B 10Hz 1 1
                        """, """
                        y = aligned([0, .9, 0, .1, 0]); g = .54 + .46 * np.cos(np.pi * np.arange(N) / N)
                        terms = [(.5 * y[:, 3] + 2 * y[:, 1], 10, 2)]
                        """));
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("cases")
    void theControlSignalIsTheModels(String parameters, String settings) throws IOException {
        List<Marker> markers = new ArrayList<>();
        for (int first = 0; first < BLOCKS; first += TRIAL_BLOCKS) {
            markers.add(new Marker((long) first * BLOCK, 1, "Comment", "TargetCode=" + (first / TRIAL_BLOCKS % 2 + 1)));
            markers.add(new Marker((first + 5L) * BLOCK, 1, "Comment", "Feedback=1"));
            markers.add(new Marker((first + 15L) * BLOCK, 1, "Comment", "Feedback=0"));
        }
        Path recording =
                Signals.write(folder.resolve("a.vhdr"), LAYOUT, Signals.noise(LAYOUT, BLOCK * BLOCKS, 1), markers);
        Path base = Files.writeString(folder.resolve("base.prm"), BASE);
        Path own = Files.writeString(folder.resolve("own.prm"), parameters);
        Cli.json("replay", recording, "--protocol", base, "--protocol", own, "--out", folder.resolve("out"));

        List<String> model = Prerequisites.python("scipy", MODEL, folder.resolve("a.eeg"), settings)
                .lines()
                .toList();
        List<String> ours = Files.readAllLines(folder.resolve("out/decisions.csv"));
        assertThat(ours).hasSize(BLOCKS + 1);
        for (int block = 0; block < BLOCKS; block++) {
            double expected = Double.parseDouble(model.get(block));
            assertThat(RealRunsTest.cell(ours, block + 1, "control_x"))
                    .as("block %d", block)
                    .isCloseTo(expected, within(1e-4 * Math.max(1, Math.abs(expected))));
        }
    }
}
