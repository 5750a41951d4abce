package org.cortiloop.drivers.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.Marker;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class EventTableTest {
    @TempDir
    Path folder;

    private Path recording(String name) throws IOException {
        return Samples.edf(folder.resolve(name), 2, "3");
    }

    private List<Marker> added(String table) throws IOException {
        return added(Files.writeString(folder.resolve("events.txt"), table));
    }

    private List<Marker> added(Path table) throws IOException {
        Path file = recording("a.edf");
        try (Recording without = Recordings.open(file);
                Recording with = Recordings.open(file, ReadOptions.NONE.withEvents(table))) {
            return with.markers().stream()
                    .filter(marker -> !without.markers().contains(marker))
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("org.cortiloop.drivers.recording.SavedAs#all")
    void readsTheSameHoweverItWasSaved(Function<String, byte[]> saving) throws IOException {
        Path table = Files.write(
                folder.resolve("events.csv"),
                saving.apply("onset,duration,trial_type\n0.25,0.5,F\u00FC\u00DFe\n1,n/a,rest\n"));
        Locales.inEach(() -> assertThat(added(table))
                .containsExactly(new Marker(1, 2, "", "F\u00FC\u00DFe"), new Marker(4, 0, "", "rest")));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "5.5,0,left hand",
                "Label;Onset (ms)\nleft hand;5500",
                "onset\tduration\ttrial_type\tvalue\tsample\n2.5\t0\tn/a\tleft hand\t10"
            })
    void onsetsRunThroughGapsUnlessTheyAgreeWithASampleColumn(String table) throws IOException {
        assertThat(added(table)).containsExactly(new Marker(10, 0, "", "left hand"));
    }

    @Test
    void anAnnotationTableGivesTasksWithTheirEndsAndSettings() throws IOException {
        assertThat(added("Start;End;Task;Stimulation\n0,25;0,75;left;2,5 mA\n1;1,25;right;\n"))
                .containsExactly(
                        new Marker(1, 2, "", "left"),
                        new Marker(1, 2, "Comment", "Setting: 2,5 mA"),
                        new Marker(4, 1, "", "right"));
        assertThatThrownBy(() -> added("start,end,task\n1,0.5,left\n"))
                .hasMessageContaining("Line 2 has a negative duration");
    }

    @Test
    void anotherCodePageIsNotMisreadSilently() throws IOException {
        Files.writeString(
                folder.resolve("a_events.csv"),
                "onset,label\n1,\u0440\u0443\u043A\u0430\n",
                Charset.forName("windows-1251"));
        try (Recording recording = Recordings.open(recording("a.edf"))) {
            assertThat(recording.warnings()).singleElement().asString().contains("save it as UTF-8");
        }
    }

    @Test
    void aBidsTableBesideTheRecordingIsFoundAndRepeatsNothing() throws IOException {
        Files.writeString(
                folder.resolve("sub-01_task-a_events.tsv"), "onset\tduration\ttrial_type\n5.25\t0\tS1\n1\t0\tnew\n");
        try (Recording recording = Recordings.open(recording("sub-01_task-a_eeg.edf"))) {
            assertThat(recording.markers()).hasSize(6).contains(new Marker(4, 0, "", "new"));
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "when,what/1,a|head them onset",
                "onset,label/1,a/soon,b|Line 3 has 'soon'",
                "onset,label/#REF!,a|Line 2 has '#REF!'",
                "onset,label/500,a/900,b|past the recording's end",
                "onset,duration,label/0,25,0,5,a|5 cells for 3 columns"
            })
    void whatIsWrongIsNamed(String table, String message) {
        assertThatThrownBy(() -> added(table.replace('/', '\n')))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("events.txt", message);
    }
}
