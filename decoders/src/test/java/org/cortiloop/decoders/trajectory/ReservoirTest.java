package org.cortiloop.decoders.trajectory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReservoirTest {
    private static double exactRadius(Reservoir reservoir, double factor, double diagonal) {
        int units = reservoir.units();
        DMatrixRMaj matrix = new DMatrixRMaj(units, units);
        for (int unit = 0; unit < units; unit++) {
            matrix.set(unit, unit, diagonal);
            for (int k = 0; k < reservoir.sources()[unit].length; k++) {
                matrix.add(
                        unit, reservoir.sources()[unit][k], factor * reservoir.weights()[unit][k]);
            }
        }
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(units, false);
        assertThat(eigen.decompose(matrix)).isTrue();
        return IntStream.range(0, units)
                .mapToDouble(i -> eigen.getEigenvalue(i).getMagnitude())
                .max()
                .orElseThrow();
    }

    @ParameterizedTest
    @ValueSource(ints = {10, 60, 120})
    void spectralRadiiAreThoseOfTheEigenvalues(int units) {
        Reservoir reservoir = Reservoir.draw(units, 0.05, 2, units);

        assertThat(exactRadius(reservoir, 1, 0)).isCloseTo(1, within(2e-3));
        assertThat(new Dynamics(0.9, 1, 0, 0.5, 0.4).effectiveRadius(reservoir))
                .isCloseTo(exactRadius(reservoir, 0.45, 0.8), within(2e-3));
    }

    @Test
    void tanhIsRightToElevenPlaces() {
        double worst = 0;
        for (double x = -30; x < 30; x += 0.003) {
            worst = Math.max(worst, Math.abs(EchoState.tanh(x) - StrictMath.tanh(x)));
        }
        assertThat(worst).isLessThan(1e-11);
        assertThat(EchoState.tanh(-1e300)).isCloseTo(-1, within(1e-15));
    }

    @Test
    void tapGroupsWidenAndCoverEveryTapOnce() {
        assertThat(TapLine.groupEnds(25, 5)).containsExactly(1, 4, 9, 16, 25);
        for (int taps = 1; taps < 40; taps++) {
            for (int groups = 1; groups < 45; groups++) {
                assertThat(TapLine.groupEnds(taps, groups))
                        .hasSize(Math.min(taps, groups))
                        .isSorted()
                        .doesNotHaveDuplicates()
                        .doesNotContain(0)
                        .endsWith(taps);
            }
        }
    }
}
