package org.cortiloop.drivers.bci2000;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.Recordings;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.dsp.testing.Prerequisites;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DatEncoderTest {
    private static final ChannelLayout LAYOUT = ChannelLayout.ofVoltages(List.of("Left Arm", "C3"), 12_207.03125);
    private static final int SAMPLES = 64;

    @TempDir
    Path folder;

    private Path write(List<Marker> markers) throws IOException {
        float[] frames = new float[2 * SAMPLES];
        for (int i = 0; i < frames.length; i++) {
            frames[i] = i * 0.25f - 3;
        }
        DatEncoder encoder = new DatEncoder(LAYOUT, markers, SAMPLES);
        Path file = Files.write(folder.resolve("a.dat"), encoder.header("P01"));
        return Files.write(file, encoder.records(frames, SAMPLES), StandardOpenOption.APPEND);
    }

    @Test
    void markersThatOverlapTouchOrRepeatAllComeBack() throws IOException {
        List<Marker> markers = List.of(
                new Marker(0, 10, "", "long"),
                new Marker(4, 1, "Stimulus", "S  1"),
                new Marker(5, 1, "Stimulus", "S  1"),
                new Marker(20, 1, "", "level=3"),
                new Marker(30, 1, "", "level=3"));
        try (Recording recording = Recordings.open(write(markers))) {
            assertThat(recording.layout()).isEqualTo(LAYOUT);
            assertThat(recording.markers()).isEqualTo(markers);
        }
    }

    @Test
    void aDirectParseFindsTheSamplesAndStates() throws IOException {
        Path file = write(List.of(new Marker(8, 1, "", "TargetCode=300"), new Marker(24, 1, "", "TargetCode=0")));
        String printed = Prerequisites.python("numpy", """
                import sys, numpy as np
                data = open(sys.argv[1], 'rb').read()
                first = data.split(b'\\r\\n')[0].decode().split()
                assert first[::2] == ['BCI2000V=', 'HeaderLen=', 'SourceCh=', 'StatevectorLen=', 'DataFormat=']
                length, channels, size = (int(word) for word in first[3:8:2])
                assert data[:length].endswith(b'\\r\\n\\r\\n')
                lines = [line.split() for line in data[:length].decode().splitlines()]
                rows = np.frombuffer(data[length:], [('x', '<f4', channels), ('s', 'u1', size)])
                _, bits, _, byte, bit = next(line for line in lines if line[:1] == ['TargetCode'])
                codes = [int.from_bytes(bytes(s), 'little') >> 8 * int(byte) + int(bit) & 2 ** int(bits) - 1 for s in rows['s']]
                block = next(line[3] for line in lines if line[2:3] == ['SampleBlockSize='])
                print(len(rows), rows['x'][1, 1], codes[7], codes[8], codes[23], codes[24], block)
                """, file);
        assertThat(printed.strip()).isEqualTo("64 -2.25 0 300 300 0 8");
    }
}
