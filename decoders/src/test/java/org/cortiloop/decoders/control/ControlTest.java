package org.cortiloop.decoders.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.DoubleStream;
import org.cortiloop.decoders.control.NormalizerSettings.Baseline;
import org.cortiloop.dsp.input.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ControlTest {
    @Test
    void theSwitchNeedsFiveInARowEitherWay() {
        Switch lever = new Switch(5);
        StringBuilder states = new StringBuilder();
        "++++-+++++----+-----".chars().forEach(sign -> states.append(lever.update(sign == '+') ? '#' : '.'));
        assertThat(states).hasToString(".........##########.");
    }

    @ParameterizedTest
    @CsvSource({"BALANCED, 6, 26", "MOVEMENT, 11, 1", "REST, 1, 1"})
    void theNormalizerForgetsAllButTheLastThreePhases(Baseline baseline, double offset, double variance) {
        Normalizer normalizer = new Normalizer(new NormalizerSettings(baseline, 3));
        assertThat(normalizer.value(7)).isZero();
        for (double level : new double[] {500, 0, 0, 0}) {
            DoubleStream.of(level + 10, level + 12).forEach(normalizer::learnMovement);
            normalizer.endPhase();
            DoubleStream.of(level, level + 2, level, level + 2).forEach(normalizer::learnRest);
            normalizer.endPhase();
        }
        normalizer.endPhase();
        normalizer.learnMovement(1e6);
        assertThat(normalizer.value(20)).isCloseTo((20 - offset) / Math.sqrt(variance), within(1e-12));
    }

    @Test
    void aBalancedBaselineNeedsBothKindsOfPhase() {
        Normalizer normalizer = new Normalizer(new NormalizerSettings(Baseline.BALANCED, 3));
        DoubleStream.of(1, 2).forEach(normalizer::learnMovement);
        normalizer.endPhase();
        assertThat(normalizer.hasBaseline()).isFalse();
    }

    @Test
    void weightsAreOneForAllOrOneEach() {
        assertThat(new LinearClassifier(new ClassifierSettings(List.of(-1.0)), 2).score(new double[] {2, 3}))
                .isEqualTo(-5);
        assertThat(new LinearClassifier(new ClassifierSettings(List.of(1.0, -2.0)), 2).score(new double[] {2, 3}))
                .isEqualTo(-4);
        assertThatThrownBy(() -> new LinearClassifier(new ClassifierSettings(List.of(1.0, 2.0)), 4))
                .isInstanceOf(InputException.class);
    }
}
