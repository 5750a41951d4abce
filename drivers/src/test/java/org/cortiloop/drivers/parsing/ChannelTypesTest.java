package org.cortiloop.drivers.parsing;

import static org.assertj.core.api.Assertions.assertThat;

import org.cortiloop.dsp.signal.Channel;
import org.cortiloop.dsp.signal.Channel.KindSource;
import org.cortiloop.dsp.signal.ChannelKind;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ChannelTypesTest {
    @ParameterizedTest
    @CsvSource({
        "Ch1, emg, EEG, EMG",
        "Ch1, '', ECoG, INTRACRANIAL",
        "EKG, '', ECoG, ECG",
        "EKG, EEG, EEG, ECG",
        "EKG, Misc, EEG, ECG",
        "Ch1, Misc, EEG, OTHER",
        "Ch1, unheard of, EEG, BRAIN"
    })
    void aTypeCountsUnlessTheNameSaysMore(String name, String type, String streamType, ChannelKind kind) {
        assertThat(ChannelTypes.typed(Channel.voltage(name), type, streamType, KindSource.DEVICE)
                        .kind())
                .isEqualTo(kind);
    }

    @Test
    void anEdfLabelBeginsWithItsType() {
        assertThat(ChannelTypes.typedByPrefix(Channel.voltage("SEEG LA1")))
                .returns(ChannelKind.INTRACRANIAL, Channel::kind)
                .returns(KindSource.FILE, Channel::kindSource);
    }

    @ParameterizedTest
    @EnumSource(names = "SCALP", mode = EnumSource.Mode.EXCLUDE)
    void aKindPassesThroughLsl(ChannelKind kind) {
        String type = ChannelTypes.lslType(Channel.voltage("Ch1").withKind(kind, KindSource.PROTOCOL));
        assertThat(ChannelTypes.typed(Channel.voltage("Ch1"), type, KindSource.DEVICE)
                        .kind())
                .isEqualTo(kind);
    }
}
