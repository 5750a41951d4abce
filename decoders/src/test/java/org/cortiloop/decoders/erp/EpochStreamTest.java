package org.cortiloop.decoders.erp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.IntStream;
import org.cortiloop.dsp.quality.QualityWatch;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EpochStreamTest {
    private static final ChannelLayout LAYOUT = ChannelLayout.ofVoltages(
            IntStream.rangeClosed(1, 11).mapToObj(number -> "E" + number).toList(), 200);
    private static final QualityWatch.Limits LIMITS = new QualityWatch.Limits(100, 0, Float.POSITIVE_INFINITY);
    private static final Epoching EPOCHING = new Epoching(LAYOUT.names().subList(0, 10), 200, true, 0.5, 12, 7, 10);

    private final float[] frames = new float[11 * 1000];

    EpochStreamTest() {
        Random random = new Random(1);
        IntStream.range(0, frames.length).forEach(i -> frames[i] = (float) random.nextGaussian());
    }

    @Test
    void onlyEpochsThatTouchBadInputOfAUsedChannelOrItsAftermathAreUnsound() {
        frames[11 * 600 + 3] = Float.NaN;
        frames[11 * 900 + 10] = Float.NaN;
        EpochStream stream = fed(1000);

        assertThat(IntStream.range(0, 1000).filter(first -> stream.isSound(first, 70)))
                .containsExactlyElementsOf(
                        IntStream.concat(IntStream.rangeClosed(400, 530), IntStream.rangeClosed(702, 930))
                                .boxed()
                                .toList());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 7, 65})
    void theFeaturesDoNotDependOnHowFramesAreCut(int blockFrames) {
        frames[11 * 300] = Float.NaN;
        double[] whole = new double[EPOCHING.featureCount()];
        double[] pieces = whole.clone();
        EPOCHING.cut(fed(1000), 570, whole);
        EPOCHING.cut(fed(blockFrames), 570, pieces);

        assertThat(pieces).isEqualTo(whole).doesNotContain(0, Double.NaN);
    }

    private EpochStream fed(int blockFrames) {
        EpochStream stream = EPOCHING.open(LAYOUT, LIMITS, 600);
        for (int first = 0; first < 1000; first += blockFrames) {
            stream.append(frames, 11 * first, Math.min(blockFrames, 1000 - first));
        }
        return stream;
    }
}
