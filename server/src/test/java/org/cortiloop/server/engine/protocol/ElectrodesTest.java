package org.cortiloop.server.engine.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.Recordings;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.Channel;
import org.cortiloop.dsp.signal.ChannelKind;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.testing.Prerequisites;
import org.cortiloop.server.engine.core.Numerics;
import org.cortiloop.server.engine.replay.Replay;
import org.cortiloop.server.engine.session.Session;
import org.cortiloop.server.testing.Cli;
import org.cortiloop.server.testing.Signals;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ElectrodesTest {
    private static final String AVERAGED = """
            signal: {reference: average}
            features: {channels: [G1], bandsHz: [[13, 19]]}
            trials: {count: 2, moveS: 2, restS: 2}
            """;
    private static final ChannelLayout NUMBERED = layout("Ch1", "Ch2", "Ch3", "Ch4", "Ch5", "Ch6");

    @TempDir
    Path folder;

    @Test
    void namesKindsAndGroupsDescribeTheChannelsHoweverOftenTheyAreApplied() {
        Protocol protocol = Protocol.parse(AVERAGED + """
                electrodes:
                  names: {Ch1..Ch4: G1..G4, Ch5: EKG, "#6": Glove}
                  kinds: {Glove: emg, "Gl*": other}
                  groups: {G: {shape: grid, rows: 2, columns: 2}}
                """);
        ChannelLayout described = protocol.decisiveChannels(NUMBERED);

        assertThat(described.names()).containsExactly("G1", "G2", "G3", "G4", "EKG", "Glove");
        assertThat(described.channels().stream().skip(3).map(Channel::kind))
                .containsExactly(ChannelKind.INTRACRANIAL, ChannelKind.ECG, ChannelKind.EMG);
        assertThat(described.channels().get(2).group()).isEqualTo(new Channel.Group("G", Channel.Shape.GRID, 2, 2, 2));
        assertThat(Protocol.parse(protocol.toYaml()).decisiveChannels(described))
                .usingRecursiveComparison()
                .isEqualTo(described);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "names: {Ch9: G1} | electrodes.names: There is no channel 'Ch9'",
                "names: {Ch1..Ch3: G1..G2} | gives 2 new names (G1..G2) to 3 channels",
                "names: {Ch1: Ch2} | which another channel has",
                "names: {Ch1: Ch2, Ch2: Ch1} | to exchange names",
                "kinds: {Ch1..G3: emg} | must differ only in their numbers",
                "kinds: {X*: emg} | No channel fits 'X*'",
                "kinds: {Ch1: heart} | must be one of scalp",
                "groups: {Ch: {shape: grid}} | give its rows and columns",
                "groups: {Ch: {shape: grid, rows: 2, columns: 2}} | 2 rows of 2 contacts, but 6 channels",
                "groups: {Ch: {shape: strip}, B: {shape: depth, channels: Ch2}} | already in Ch",
                "file: absent.tsv | electrodes.file: Cannot read"
            })
    void aSectionThatDoesNotFitSaysWhy(String section, String message) {
        assertThatThrownBy(() -> Protocol.parse(AVERAGED + "electrodes: {" + section + "}")
                        .createParadigm(NUMBERED))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void theAverageLeavesOutTheHeartButUnderTheFirstNumerics() throws IOException {
        Protocol protocol = Protocol.parse(AVERAGED);
        Path withHeart = write("heart", layout("G1", "G2", "G3", "EKG"));
        Path allBrain = write("brain", layout("G1", "G2", "G3", "G4"));
        Files.writeString(folder.resolve("heart_channels.tsv"), "name\tstatus\nG3\tbad\n");

        assertThat(scores(withHeart, protocol))
                .isEqualTo(scores(allBrain, protocol.with("signal.reference", "[G1, G2]")))
                .isNotEqualTo(scores(allBrain, protocol));
        assertThat(scores(withHeart, protocol.under(Numerics.V1)))
                .isEqualTo(scores(allBrain, protocol.under(Numerics.V1)));
    }

    @Test
    void anAverageOfNoChannelsIsAnErrorButUnderTheFirstNumerics() {
        ChannelLayout unitless = new ChannelLayout(List.of(new Channel("G1", "", 0), new Channel("G2", "", 0)), 250);
        assertThatThrownBy(() -> Protocol.parse(AVERAGED).createParadigm(unitless))
                .hasMessageContaining("the average of no channels");
        Protocol.parse(AVERAGED).under(Numerics.V1).createParadigm(unitless).close();
    }

    @Test
    void aSessionKeepsItsChannelsWithoutTheSidecarAndTheFile() throws IOException {
        Path recording = write("rec_ieeg", NUMBERED);
        Path sidecar = Files.writeString(
                folder.resolve("rec_channels.tsv"), "name;type;status\r\nCh5;ECG;good\r\nch4;ECOG;BAD\r\n");
        Path table = Files.writeString(
                folder.resolve("electrodes.tsv"),
                "name\tx\ty\tz\tgroup\ttype\nG0\t0\t0\t0\tG\tstrip\nG1\t1,5\t2\t3\tG\tstrip\n");
        Path protocol = Files.writeString(
                folder.resolve("p.yaml"), AVERAGED + "electrodes: {names: {Ch1: G1}, file: electrodes.tsv}");
        Path out = folder.resolve("session");
        Cli.json("replay", recording, "--protocol", protocol, "--out", out);
        Files.delete(sidecar);
        Files.delete(table);

        assertThat(Cli.run("verify", out).status()).isZero();
        try (Session session = Session.open(out)) {
            List<Channel> channels = session.layout().channels();
            assertThat(session.layout().brainChannels().stream()).containsExactly(0, 1, 2, 5);
            assertThat(channels.get(0).position()).isEqualTo(new Channel.Position(1.5, 2, 3));
            assertThat(channels.get(0).group()).isEqualTo(new Channel.Group("G", Channel.Shape.STRIP, 1, 2, 1));
            assertThat(channels.get(1).kindSource()).isEqualTo(Channel.KindSource.SESSION);
        }
        Cli.json("export", out, "--to", "bids", "--modality", "ieeg", "--task", "t", "--out", folder.resolve("bids"));
        JsonNode exported =
                Cli.json("inspect", folder.resolve("bids/sub-anonymous/ieeg/sub-anonymous_task-t_ieeg.vhdr"));
        assertThat(exported.at("/kinds/Ch5").asText()).isEqualTo("ecg");
        assertThat(exported.at("/kindSources/Ch5").asText()).isEqualTo("sidecar");
        assertThat(exported.at("/badChannels").toString()).isEqualTo("[\"Ch4\"]");
    }

    @Test
    void aLiveSessionRecordsTheNewNames() throws IOException {
        Path out = folder.resolve("live");
        Path protocol = Files.writeString(folder.resolve("p.yaml"), AVERAGED + """
                amplifier: {driver: file, path: rec.vhdr}
                loop: {warmUp: false}
                electrodes: {names: {Ch1: G1}, kinds: {Ch6: emg}}
                """);
        write("rec", NUMBERED);
        Cli.json("run", protocol, "--duration", "1", "--out", out);

        assertThat(Cli.json("inspect", out).at("/kinds").toString()).contains("\"G1\":\"brain\"", "\"Ch6\":\"emg\"");
        assertThat(Cli.run("verify", out).status()).isZero();
    }

    @Test
    void aRealGridHasItsPlacesAndItsHeartLeadsAreNoBrain() throws IOException {
        Path data = Prerequisites.shared("data/intracranial");
        Protocol protocol = Protocol.parse(AVERAGED)
                .withValue(
                        "electrodes.file",
                        data.resolve("layouts/grid_seizure_electrodes.tsv").toString());
        try (Recording recording = Recordings.open(data.resolve("grid_seizure.edf"))) {
            ChannelLayout layout = protocol.decisiveChannels(recording.layout());
            assertThat(layout.plainNames(channel -> channel.kind() != ChannelKind.INTRACRANIAL))
                    .containsExactly("EKGL", "EKGR");
            assertThat(layout.brainChannels().cardinality()).isEqualTo(76);
            assertThat(layout.channels().get(0).position()).isEqualTo(new Channel.Position(-0.0132, -0.0654, 0.0702));
        }
    }

    private static ChannelLayout layout(String... names) {
        return ChannelLayout.ofVoltages(List.of(names), 250);
    }

    private Path write(String name, ChannelLayout layout) throws IOException {
        return Signals.write(folder.resolve(name + ".vhdr"), layout, Signals.noise(layout, 5000, 1), List.of());
    }

    private static List<Double> scores(Path file, Protocol protocol) throws IOException {
        List<Double> scores = new ArrayList<>();
        try (Recording recording = Recordings.open(file)) {
            Replay.run(recording, protocol, null, warning -> {}, frames -> {}, (step, ns) -> scores.add(step.score));
        }
        return scores;
    }
}
