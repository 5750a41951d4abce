package org.cortiloop.drivers.simulated;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.cortiloop.drivers.amplifier.FrameSink;
import org.cortiloop.drivers.simulated.TroubleSettings.Kind;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Marker;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class TroubledPatientTest {
    private static final PatientSettings HEALTHY = PatientSettings.of(64, 1, 1).at(250);

    @ParameterizedTest
    @EnumSource(
            mode = EnumSource.Mode.EXCLUDE,
            names = {"NONE", "AFTER_DISCHARGES"})
    void changesOnlyItsOwnChannelAndTimeOfEveryPatient(Kind kind) throws IOException {
        for (String name : PatientModel.all().keySet()) {
            PatientSettings patient = HEALTHY.as(name);
            ChannelLayout layout = patient.layout();
            TroubleSettings trouble = new TroubleSettings(kind, 0.5, 0.5, List.of(layout.plainName(1)));
            float[] healthy = twoSecondsOf(patient);
            float[] troubled = twoSecondsOf(patient.troubled(trouble));

            assertThat(IntStream.range(0, healthy.length).filter(i -> Float.compare(healthy[i], troubled[i]) != 0))
                    .as(name)
                    .isNotEmpty()
                    .allSatisfy(i -> {
                        int frame = i / layout.count();
                        assertThat(i % layout.count()).isEqualTo(1);
                        assertThat(frame / layout.rateHz()).isBetween(0.5, 1.0);
                    });
        }
    }

    @Test
    void afterDischargesLastTwoSecondsFromAPulse() {
        TroubleOverlay overlay = new TroubleOverlay(
                new TroubleSettings(Kind.AFTER_DISCHARGES, 1, null, List.of()),
                ChannelLayout.ofVoltages(List.of("C3"), 1000),
                50,
                1);
        List<Integer> peaksUv = new ArrayList<>();
        for (int second = 0; second < 5; second++) {
            if (second == 0 || second == 2) {
                overlay.onStimulus();
            }
            float[] frames = new float[1000];
            overlay.apply(frames, frames.length);
            Arrays.sort(frames);
            peaksUv.add(Math.round(frames[0]));
        }

        assertThat(peaksUv).containsExactly(0, 0, -600, -600, 0);
    }

    @Test
    void refusesAChannelThatThePatientLacks() {
        assertThatThrownBy(HEALTHY.troubled(new TroubleSettings(Kind.HUM, 0, null, List.of("C3")))::create)
                .isInstanceOf(InputException.class)
                .hasMessageContaining("C3");
    }

    private static float[] twoSecondsOf(PatientSettings settings) throws IOException {
        int width = settings.layout().count();
        int count = (int) (2 * settings.layout().rateHz());
        float[] all = new float[count * width];
        settings.create().deliver(count, new FrameSink() {
            @Override
            public void onMarker(Marker marker) {}

            @Override
            public void onGap(long lostSamples) {}

            @Override
            public void onFrames(float[] frames, int frameCount, long arrivalNs) {
                System.arraycopy(frames, 0, all, 0, frameCount * width);
            }
        });
        return all;
    }
}
