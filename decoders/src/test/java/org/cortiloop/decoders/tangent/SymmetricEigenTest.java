package org.cortiloop.decoders.tangent;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SymmetricEigenTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 6, 21, 44})
    void theLogarithmHasTheLogarithmsOfKnownEigenvaluesEvenWhereTheyRepeat(int size) {
        Random random = new Random(size);
        SymmetricEigen eigen = new SymmetricEigen(size);
        for (int round = 0; round < 30; round++) {
            double scale = Math.pow(10, round * 4 - 60);
            boolean repeating = round % 3 == 0;
            double[] values = IntStream.range(0, size)
                    .mapToDouble(i -> scale * Math.exp(repeating ? i % 2 : 10 * random.nextDouble()))
                    .toArray();
            DMatrixRMaj axes =
                    round % 5 == 0 ? CommonOps_DDRM.identity(size) : RandomMatrices_DDRM.orthogonal(size, size, random);
            double[][] matrix = along(axes, values).get2DData();

            assertThat(eigen.decompose(matrix)).isTrue();
            eigen.compose(Math::log, matrix);

            DMatrixRMaj expected =
                    along(axes, Arrays.stream(values).map(Math::log).toArray());
            assertThat(MatrixFeatures_DDRM.isEquals(new DMatrixRMaj(matrix), expected, 1e-9))
                    .as("round %d", round)
                    .isTrue();
        }
    }

    @Test
    void aMatrixThatIsNotPositiveOrNotFiniteIsRefusedAndTheNextIsUnharmed() {
        SymmetricEigen eigen = new SymmetricEigen(3);
        assertThat(eigen.decompose(new double[3][3])).isFalse();
        assertThat(eigen.decompose(new double[][] {{1, 2, 0}, {2, 1, 0}, {0, 0, 1}}))
                .isFalse();
        assertThat(eigen.decompose(new double[][] {{1, Double.NaN, 1}, {Double.NaN, 1, 1}, {1, 1, 9}}))
                .isFalse();
        assertThat(eigen.decompose(new double[][] {{2, 1, 0}, {1, 2, 1}, {0, 1, 2}}))
                .isTrue();
    }

    private static DMatrixRMaj along(DMatrixRMaj axes, double[] values) {
        return CommonOps_DDRM.multTransB(CommonOps_DDRM.mult(axes, CommonOps_DDRM.diag(values), null), axes, null);
    }
}
