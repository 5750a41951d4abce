package org.cortiloop.dsp.statistics;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FoldsTest {
    @Test
    void theRoundingMovesAnEdgeThatFallsBetweenTwoItems() {
        assertThat(IntStream.range(0, 7).map(Folds.roundedDown(7, 3)::foldOf)).containsExactly(0, 0, 1, 1, 2, 2, 2);
        assertThat(IntStream.range(0, 7).map(Folds.roundedUp(7, 3)::foldOf)).containsExactly(0, 0, 0, 1, 1, 2, 2);
    }

    @Test
    void eachItemLiesBetweenTheEdgesOfItsFold() {
        for (int items = 1; items <= 20; items++) {
            for (int count = 1; count <= 6; count++) {
                for (Folds folds : List.of(Folds.roundedDown(items, count), Folds.roundedUp(items, count))) {
                    assertThat(folds.startOf(count)).isEqualTo(items);
                    for (int item = 0; item < items; item++) {
                        int fold = folds.foldOf(item);
                        assertThat(item).isBetween(folds.startOf(fold), folds.startOf(fold + 1) - 1);
                    }
                }
            }
        }
    }
}
