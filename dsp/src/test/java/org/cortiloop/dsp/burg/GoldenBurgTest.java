package org.cortiloop.dsp.burg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.cortiloop.dsp.lanes.Instructions;
import org.cortiloop.dsp.testing.Prerequisites;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class GoldenBurgTest {
    private static final int LANE = 5;

    @ParameterizedTest
    @EnumSource(Instructions.class)
    void everyGoldenCaseHolds(Instructions instructions) throws IOException {
        Path golden = Prerequisites.shared("reference/burg/golden.json");
        JsonNode cases = new ObjectMapper().readTree(golden.toFile()).get("cases");
        assertThat(cases).hasSize(17);
        for (JsonNode one : cases) {
            double[] window = Files.readAllLines(
                            golden.resolveSibling(one.get("input").asText()))
                    .stream()
                    .skip(1)
                    .mapToDouble(Double::parseDouble)
                    .toArray();
            Detrend detrend = Detrend.values()[one.get("detrend").asInt()];
            check(one, powers(one, window, window.length, detrend, instructions));
            check(one, powers(one, window, 40, detrend, instructions));
            if (detrend == Detrend.LINE) {
                double[] powers = powers(one, window, 40, Detrend.LINE_2023, instructions);
                for (int bin = 0; bin < powers.length; bin++) {
                    assertThat(powers[bin])
                            .isCloseTo(
                                    one.at("/bci2000_2023_detrend_bug/power/" + bin)
                                            .asDouble(),
                                    withinPercentage(1e-5));
                }
            }
        }
    }

    private static double[] powers(
            JsonNode one, double[] signal, int stepSamples, Detrend detrend, Instructions instructions) {
        int order = one.get("model_order").asInt();
        BurgFitter fitter = new BurgFitter(signal.length, order, detrend, instructions);
        SlidingWindow window = fitter.newWindow(13);
        for (int from = 0; from < signal.length; from += stepSamples) {
            int to = Math.min(from + stepSamples, signal.length);
            Windows.append(window, signal, from, to, LANE);
            assertThat(fitter.fit(window, LANE + 1)).isEqualTo(to == signal.length);
        }
        List<Band> bins = Windows.bins(
                one.get("first_bin_center_hz").asDouble(),
                one.get("bin_width_hz").asDouble(),
                one.get("bins").asInt());
        BandSpectrum spectrum = new BandSpectrum(
                bins,
                one.get("evaluations_per_bin").asInt(),
                one.get("sampling_rate_hz").asDouble(),
                order,
                instructions);
        return Windows.powers(spectrum, bins.size(), fitter.model(), LANE);
    }

    private static void check(JsonNode one, double[] powers) {
        String name = one.get("name").asText();
        for (int bin = 0; bin < powers.length; bin++) {
            var power = assertThat(powers[bin]).as("%s, bin %d", name, bin);
            if (one.get("class").asText().equals("degenerate")) {
                power.isZero();
            } else if (name.equals("sine_pure")) {
                power.isFinite().isNotNegative();
            } else if (name.equals("lowpass_float32")) {
                power.isCloseTo(one.at("/exact/power/" + bin).asDouble(), withinPercentage(100 * 1e-7));
            } else {
                power.isCloseTo(
                        one.at("/bci2000/power/" + bin).asDouble(),
                        withinPercentage(100 * one.get("power_rtol").asDouble()));
            }
        }
    }
}
