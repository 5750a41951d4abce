package org.cortiloop.drivers.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.cortiloop.drivers.parsing.MarkerText;
import org.cortiloop.drivers.recording.Frames;
import org.cortiloop.drivers.recording.Locales;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.Recordings;
import org.cortiloop.drivers.recording.Samples;
import org.cortiloop.drivers.recording.SimulationLabel;
import org.cortiloop.drivers.recording.StoredRecording;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.Channel;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Gap;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.dsp.testing.Prerequisites;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ExportsTest {
    private static final List<Marker> CUES =
            List.of(new Marker(10, 25, "Stimulus", "S  1"), new Marker(700, 0, "", "=gr\u00FCn, \"50%\""));

    @TempDir
    Path folder;

    private static Recording made(
            double rateHz,
            int count,
            List<Marker> markers,
            List<Gap> gaps,
            IntToDoubleFunction value,
            Channel... channels) {
        return new StoredRecording(
                "",
                new ChannelLayout(List.of(channels), rateHz),
                count,
                markers,
                gaps,
                List.of(),
                List.of(),
                (firstFrame, frameCount, frames) -> {
                    for (int i = 0; i < frameCount * channels.length; i++) {
                        frames[i] = (float) value.applyAsDouble((int) firstFrame * channels.length + i);
                    }
                },
                () -> {});
    }

    private ExportResult export(Recording recording, ExportFormat format, String name) throws IOException {
        return Exports.write(
                recording,
                format,
                folder.resolve(name + "." + format.extension() + (format == ExportFormat.BIDS ? "d" : "")),
                ExportOptions.NONE,
                fraction -> {});
    }

    private static Path main(ExportResult result) {
        return result.files().stream()
                .filter(file -> file.toString().endsWith(".vhdr"))
                .findFirst()
                .orElse(result.files().get(0));
    }

    @ParameterizedTest
    @EnumSource(ExportFormat.class)
    void valuesUnitsMarkersGapsAndTheSimulatedLabelSurvive(ExportFormat format) throws IOException {
        List<Marker> markers =
                Stream.concat(Stream.of(SimulationLabel.MARKER), CUES.stream()).toList();
        List<Gap> gaps = List.of(new Gap(333, 41), new Gap(500, 0));
        Recording source = made(
                12207.03125,
                1009,
                markers,
                gaps,
                i -> 900.25 * Math.sin(i),
                Channel.voltage("-C3"),
                new Channel("Grip", "N", 0),
                Channel.voltage("Event"));
        Locales.inEach(() -> {
            try (Recording copy = Recordings.open(
                    main(export(source, format, Locale.getDefault().toString())))) {
                assertThat(copy.layout()).isEqualTo(source.layout());
                assertThat(Frames.all(copy))
                        .containsExactly(
                                Frames.all(source),
                                within(format == ExportFormat.EDF ? 0.0141f : format == ExportFormat.BDF ? 1e-4f : 0));
                assertThat(copy.gaps()).isEqualTo(gaps);
                assertThat(copy.simulated()).isTrue();
                assertThat(copy.markers().stream()
                                .filter(marker -> !MarkerText.isSegmentStart(marker))
                                .map(ExportsTest::essence)
                                .toList())
                        .isEqualTo(markers.stream()
                                .map(marker -> format == ExportFormat.BCI2000 ? lasting(marker) : marker)
                                .map(ExportsTest::essence)
                                .toList());
            }
        });
    }

    /** A state has its value for at least one sample. */
    private static Marker lasting(Marker marker) {
        return new Marker(marker.sample(), Math.max(1, marker.durationSamples()), marker.type(), marker.description());
    }

    private static String essence(Marker marker) {
        return marker.sample() + " " + marker.durationSamples() + " " + marker.label();
    }

    @Test
    void mneReadsExportsOfRealRecordingsBackWithinQuantisation() throws IOException {
        List<Path> pairs = new ArrayList<>();
        for (String name : List.of(
                "motor/S001R03.edf",
                "formats/mne/test.vhdr",
                "formats/mne/test_bdf_stim_channel.bdf",
                "formats/eeguana/bv_segexport_bin.vhdr",
                "evoked/ca1_2025_03_02_0003.vhdr")) {
            Path original = Prerequisites.shared("data/" + name);
            try (Recording recording = Recordings.open(original)) {
                for (ExportFormat format :
                        List.of(ExportFormat.EDF, ExportFormat.BDF, ExportFormat.BRAINVISION, ExportFormat.BIDS)) {
                    pairs.addAll(List.of(original, main(export(recording, format, "copy" + pairs.size()))));
                }
            }
        }
        String script = """
                import mne, numpy as np, sys
                def events(raw):
                    rate, found = raw.info['sfreq'], raw.annotations
                    return sorted((round(on * rate), round(length * rate), text.strip('/').split('/')[-1])
                                  for on, length, text in zip(found.onset, found.duration, found.description)
                                  if not text.startswith(('Trigger/', 'New Segment')))
                for source, copy in zip(sys.argv[1::2], sys.argv[2::2]):
                    a, b = (mne.io.read_raw(path, preload=True, verbose='error') for path in (source, copy))
                    assert (a.ch_names, a.info['sfreq'], a.n_times) == (b.ch_names, b.info['sfreq'], b.n_times), copy
                    eeg = mne.pick_types(a.info, eeg=True)
                    x, y = a.get_data(eeg), b.get_data(eeg)
                    step = np.ptp(x, axis=1, keepdims=True) / {'edf': 2**16, 'bdf': 2**24}.get(copy[-3:], np.inf)
                    assert np.all(abs(x - y) <= 0.6 * step + 1e-7 * abs(x).max(axis=1, keepdims=True) + 1e-13), copy
                    assert events(a) == events(b), copy
                    if 'Status' in a.ch_names and copy.endswith('df'):
                        assert np.array_equal(*(mne.find_events(raw, mask=0xFFFF, verbose='error') for raw in (a, b))), copy
                    print(len(events(b)))
                """;
        assertThat(Prerequisites.python("mne", script, pairs.toArray()).lines().toList())
                .hasSize(20)
                .startsWith("30", "30", "30", "30", "13");
    }

    @Test
    void gapsMakeEdfPlusDUnlessMneWouldThenMisplaceAMarker() throws IOException {
        List<Gap> gaps = List.of(new Gap(600, 5000));
        for (int cues = 1; cues <= 2; cues++) {
            Path file = main(export(
                    made(100, 1000, CUES.subList(0, cues), gaps, i -> i, Channel.voltage("C3")),
                    ExportFormat.EDF,
                    "a" + cues));
            assertThat(Files.readString(file, StandardCharsets.ISO_8859_1).substring(192, 197))
                    .isEqualTo(cues == 1 ? "EDF+D" : "EDF+C");
            try (Recording copy = Recordings.open(file)) {
                assertThat(copy.gaps()).isEqualTo(gaps);
            }
        }
        String script = "import mne, sys; print(*mne.io.read_raw(sys.argv[1], verbose='error').annotations.onset)";
        assertThat(Prerequisites.python("mne", script, folder.resolve("a2.edf")))
                .isEqualToIgnoringNewLines("0.1 6.0 7.0");
    }

    @Test
    void noIdentityIsCarriedButTheParticipantCode() throws IOException {
        try (Recording source = Recordings.open(Samples.edf(folder.resolve("Secret_Name.edf"), 2, "3"))) {
            Path file = main(Exports.write(
                    source,
                    ExportFormat.EDF,
                    Files.createDirectory(folder.resolve("out")),
                    new ExportOptions("P 01", "bci", null, null, false, null),
                    fraction -> {}));
            assertThat(file + Files.readString(file, StandardCharsets.ISO_8859_1))
                    .contains("P_01 X X X ")
                    .doesNotContain("Secret", "JAN-");
            try (Recording copy = Recordings.open(file)) {
                assertThat(copy.gaps()).isEqualTo(source.gaps());
                assertThat(copy.markers()).containsAll(source.markers());
            }
        }
    }

    @Test
    void edfWidensItsRangeRatherThanClipAndSaysWhatItCouldNotHold() throws IOException {
        Recording source = made(
                100,
                200,
                List.of(),
                List.of(),
                i -> i == 7 ? -3e8 : i == 9 ? Double.NaN : 0.5,
                Channel.voltage("A name longer than sixteen"));
        ExportResult result = export(source, ExportFormat.EDF, "a");
        assertThat(String.join("\n", result.notes())).contains("steps of 4577", "missing", "renamed");
        try (Recording copy = Recordings.open(main(result))) {
            assertThat(Frames.all(copy)[7]).isEqualTo(-3e8f);
            assertThat(copy.markers()).containsExactly(new Marker(9, 1, "", "BAD_missing_value"));
        }
    }

    @Test
    void addsToABidsDataSetButOverwritesNothing() throws IOException {
        Recording source = made(100, 1000, CUES, List.of(), i -> i, Channel.voltage("G1"));
        for (int run = 1; run <= 2; run++) {
            Exports.write(
                    source,
                    ExportFormat.BIDS,
                    folder,
                    new ExportOptions("P-01", "hand", "a", run, true, 50.0),
                    fraction -> {});
        }
        assertThat(folder.resolve("sub-P01/ses-a/ieeg/sub-P01_ses-a_electrodes.tsv"))
                .hasContent("name\tx\ty\tz\tsize\nG1\tn/a\tn/a\tn/a\tn/a");
        assertThat(folder.resolve("sub-P01/ses-a/ieeg/sub-P01_ses-a_task-hand_run-2_events.tsv"))
                .content()
                .contains("0.1\t0.25\tStimulus/S  1\t10\n");
        assertThatThrownBy(() -> Exports.write(
                        source,
                        ExportFormat.BIDS,
                        folder,
                        new ExportOptions("P-01", "hand", "a", 2, true, 50.0),
                        fraction -> {}))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("another --run");
    }

    @ParameterizedTest
    @EnumSource(ExportFormat.class)
    void aFailureLeavesNothingAndASecondExportIsRefused(ExportFormat format) throws IOException {
        Recording source = made(100, 1000, CUES, List.of(), i -> i, Channel.voltage("C3"));
        assertThatThrownBy(() ->
                        Exports.write(source, format, folder.resolve("new/a"), ExportOptions.NONE, fraction -> {
                            if (fraction == 1) {
                                throw new IllegalStateException("stopped");
                            }
                        }))
                .hasMessage("stopped");
        assertThat(folder).isEmptyDirectory();
        export(source, format, "a");
        assertThatThrownBy(() -> export(source, format, "a"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("never overwritten");
    }
}
