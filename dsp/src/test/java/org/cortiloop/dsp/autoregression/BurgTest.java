package org.cortiloop.dsp.autoregression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.cortiloop.dsp.testing.Prerequisites;
import org.junit.jupiter.api.Test;

class BurgTest {
    @Test
    void itMatchesTheExactFitsOfTheReference() throws IOException {
        Path golden = Prerequisites.shared("reference/burg/golden.json");
        int compared = 0;
        for (JsonNode one : new ObjectMapper().readTree(golden.toFile()).get("cases")) {
            if (one.get("detrend").asInt() != 1
                    || one.get("evaluations_per_bin").asInt() != 15
                    || !one.get("class").asText().equals("tight")) {
                continue;
            }
            double[] samples = Files.readAllLines(
                            golden.resolveSibling(one.get("input").asText()))
                    .stream()
                    .skip(1)
                    .mapToDouble(Double::parseDouble)
                    .toArray();
            int order = one.get("model_order").asInt();
            Burg burg = Burg.fit(samples, order);
            assertThat(burg.coefficients()).hasSize(order + 1).startsWith(1);
            for (int i = 1; i <= order; i++) {
                assertThat(burg.coefficients()[i])
                        .isCloseTo(one.at("/exact/coefficients/" + (i - 1)).asDouble(), within(1e-7));
            }
            assertThat(burg.residualPower())
                    .isCloseTo(one.at("/exact/residual_power").asDouble(), withinPercentage(1e-5));
            double widthHz = one.get("bin_width_hz").asDouble();
            double lowHz = one.get("first_bin_center_hz").asDouble() + 4.5 * widthHz;
            assertThat(burg.bandPower(
                            lowHz, lowHz + widthHz, one.get("sampling_rate_hz").asDouble()))
                    .isCloseTo(one.at("/exact/power/5").asDouble(), withinPercentage(1e-5));
            compared++;
        }
        assertThat(compared).isPositive();
    }

    @Test
    void aConstantHasNoPower() {
        assertThat(Burg.fit(new double[] {3, 3, 3, 3, 3}, 2).bandPower(1, 2, 10))
                .isZero();
    }

    @Test
    void whatCannotBeFittedIsRefused() {
        assertThatThrownBy(() -> Burg.fit(new double[4], 4)).hasMessageContaining("Order 4");
        assertThatThrownBy(() -> Burg.fit(new double[] {1, Double.NaN, 2}, 1)).hasMessage("Sample 1 is NaN");
        assertThatThrownBy(() -> Burg.fit(new double[] {1, 5, 2}, 1).bandPower(40, 60, 100))
                .hasMessageContaining("does not fit");
    }
}
