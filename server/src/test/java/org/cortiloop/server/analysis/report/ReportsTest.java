package org.cortiloop.server.analysis.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.microsoft.playwright.Page;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.Recordings;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.dsp.testing.Prerequisites;
import org.cortiloop.feedback.testing.Browser;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.practice.Practice;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.plot.Table;
import org.cortiloop.server.testing.Cli;
import org.cortiloop.server.testing.Patients;
import org.cortiloop.server.testing.Sessions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportsTest {
    @TempDir
    static Path folder;

    private static Path baseline;

    /** Three sessions of growing skill, each of four runs of five trials. */
    @BeforeAll
    static void record() throws IOException {
        baseline = Patients.take(0, 9, 100, 290).write(folder.resolve("baseline.vhdr"));
        double[] skills = {0, 0.3, 0.9};
        for (int i = 0; i < skills.length; i++) {
            Patients.Take take = Patients.take(skills[i], i + 1, 100, 181).scale(35, 24, 25, i == 2 ? 60 : 1);
            session(take.write(folder.resolve("take" + i + ".vhdr")), folder.resolve("s" + (i + 1)));
        }
    }

    private static void session(Path file, Path out, Event... more) throws IOException {
        Protocol protocol =
                Protocol.parse("features: {channels: [G36, G37], bandsHz: [[18, 22]]}\ntrials: {count: 5, leadInS: 0}");
        List<Event> events = new ArrayList<>(List.of(more));
        for (int run = 0; run < 4; run++) {
            events.add(Event.command(Event.STOP).arrivedAt(run * 4500 + 500));
            events.add(Event.command(Event.START).arrivedAt(run * 4500 + 500));
        }
        events.add(Event.now("note", Event.Origin.OPERATOR, Map.of("text", "<script>tired</script> & \u00FCbel"))
                .arrivedAt(17_000));
        Stream.of(20, 30.5, 90)
                .forEach(ms -> events.add(Event.now("screenDelay", Event.Origin.SERVER, Map.of("delayMs", ms))
                        .arrivedAt(17_500)));
        events.sort(Comparator.comparingLong(Event::arrived));
        try (Recording recording = Recordings.open(file)) {
            Sessions.write(out, protocol, recording, events);
        }
    }

    private static JsonNode reportOnAll(String name) {
        return Cli.json(
                "report",
                folder.resolve("s1"),
                folder.resolve("s2"),
                folder.resolve("s3"),
                "--baseline",
                baseline,
                "--out",
                folder.resolve(name));
    }

    @Test
    void skillShowsAgainstChanceAndAsATrend() throws IOException {
        JsonNode report = reportOnAll("all.html");
        assertThat(report.at("/sessions/0/inControl").toString()).isEqualTo("false");
        assertThat(report.at("/sessions/2/inControl").asBoolean()).isTrue();
        assertThat(report.at("/sessions/2/runs")).hasSize(4);
        assertThat(report.at("/sessions/2/chance/runs")).hasSize(6);
        assertThat(report.at("/sessions/2/chance/vpt").asDouble()).isBetween(0.3, 0.6);
        assertThat(report.at("/sessions/2/chance/tests/vpt/p").asDouble()).isCloseTo(2.0 / 210, within(1e-12));
        assertThat(report.at("/sessions/2/session/screenDelayMs/p50").asDouble())
                .isEqualTo(30.5);
        assertThat(report.at("/trends/vpt/slope").asDouble()).isPositive();
        assertThat(Files.readAllLines(folder.resolve("all.csv"))).hasSize(1 + 3 * (1 + 4 + 1 + 6));
    }

    @Test
    void onlyTheTrialsAfterAChangeMeetTheChanceLevelOfTheNewSettings() throws IOException {
        Event stricter = Event.now(
                Event.CHANGE, Event.Origin.OPERATOR, Map.of("settings", Map.of("feedback.falseRateAtRest", 0.05)));
        session(
                folder.resolve("take0.vhdr"),
                folder.resolve("changed"),
                Event.command(Event.STOP).arrivedAt(13_900),
                stricter.arrivedAt(13_950));
        JsonNode session = Cli.json(
                        "report",
                        folder.resolve("changed"),
                        "--baseline",
                        baseline,
                        "--out",
                        folder.resolve("changed.html"))
                .at("/sessions/0");
        assertThat(session.get("verdict").asText()).contains("changed before run 4", "of 4 scored trials");
        assertThat(session.at("/chance/vpt").asDouble()).isLessThan(0.15);
        assertThat(session.get("inControl").toString()).isEqualTo("false");
    }

    @Test
    void namesEachRunsHandAndFeaturesAndLeavesOutAnAbortedSession() throws IOException {
        Map<String, Object> other = Map.of("feedback.player.hand", "left", "features.channels", List.of("G37"));
        Path mixed = folder.resolve("mixed");
        session(
                folder.resolve("take2.vhdr"),
                mixed,
                Event.command(Event.STOP).arrivedAt(4900),
                Event.now(Event.CHANGE, Event.Origin.OPERATOR, Map.of("settings", other))
                        .arrivedAt(4950));
        Path aborted = folder.resolve("aborted");
        Practice.run(
                Protocol.parse("features: {channels: [G36], bandsHz: [[18, 22]]}"),
                PatientSettings.of(64, 1, 1).at(100),
                5,
                aborted);

        JsonNode report = Cli.json("report", mixed, aborted, "--out", folder.resolve("mixed.html"));

        assertThat(report.get("sessions")).hasSize(1);
        assertThat(report.get("headline").asText()).contains("shows that the patient is in control");
        assertThat(report.get("notes").toString())
                .contains("aborted has no scored trial")
                .doesNotContain("not show control");
        assertThat(Files.readString(folder.resolve("mixed.html")))
                .contains("right, then left", "G36, G37 at 18\u201322 Hz; from run 2, G37 at 18\u201322 Hz");
    }

    @Test
    void measuresAgreeWithNumpyOnTheDecisionsFile() throws IOException {
        JsonNode session = Cli.json("report", folder.resolve("s2"), "--out", folder.resolve("one"))
                .at("/sessions/0");
        JsonNode expected =
                new ObjectMapper().readTree(Prerequisites.python("numpy", """
                import csv, itertools, json, sys, numpy as np
                phases = [(name, list(rows)) for name, rows in itertools.groupby(csv.DictReader(open(sys.argv[1])), lambda row: row['phase'])]
                first = [i for i, (name, _) in enumerate(phases) if name == 'move'][1]
                on = [np.array([int(row['on']) for row in rows]) for name, rows in phases[first:] if name == 'move']
                rest = [[int(row['intent']) for row in rows] for name, rows in phases[first:] if name == 'rest']
                print(json.dumps({'twv': np.mean([t.any() for t in on]), 'vpt': np.mean([t.mean() for t in on]),
                    'cvmS': np.mean([0.04 * t.sum() / (np.diff(t, prepend=0) == 1).sum() for t in on if t.any()]),
                    'cueToFeedbackS': np.median([0.04 * (t.argmax() + 1) for t in on if t.any()]),
                    'restIntent': np.concatenate(rest).mean()}))
                """, folder.resolve("s2/decisions.csv")));
        assertThat(expected).hasSize(5);
        expected.properties()
                .forEach(measure -> assertThat(session.get(measure.getKey()).asDouble())
                        .as(measure.getKey())
                        .isCloseTo(measure.getValue().asDouble(), within(1e-9)));
    }

    @Test
    void artefactsAreRejectedOnRequestAndCanBeKept() {
        Path session = folder.resolve("s3");
        Path out = folder.resolve("rejection.html");
        assertThat(Cli.json("report", session, "--out", out)
                        .at("/sessions/0/scoredTrials")
                        .asInt())
                .isEqualTo(19);
        JsonNode strict =
                Cli.json("report", session, "--out", out, "--reject-artefacts").at("/sessions/0");
        assertThat(strict.get("scoredTrials").asInt()).isEqualTo(18);
        assertThat(strict.at("/trials/2/reason").asText()).startsWith("variance on G36");
        assertThat(Cli.json("report", session, "--out", out, "--reject-artefacts", "--keep", 3)
                        .at("/sessions/0/scoredTrials")
                        .asInt())
                .isEqualTo(19);
    }

    @Test
    void thePageFitsLoadsNothingAndKeepsNotesAsText() {
        reportOnAll("page.html");
        try (Browser browser = Browser.launch()) {
            Page page = browser.newPage(800, 600);
            List<String> requests = new ArrayList<>();
            page.onRequest(request -> requests.add(request.url()));
            page.navigate(folder.resolve("page.html").toUri().toString());
            assertThat(page.locator("body").innerText())
                    .contains(
                            "SIMULATED DATA",
                            "shows that the patient is in control",
                            "<script>tired</script> & \u00FCbel")
                    .doesNotContain("NaN", "null");
            assertThat(page.locator("svg").count()).isEqualTo(5);
            assertThat(page.locator("script").count()).isZero();
            assertThat(page.evaluate("document.documentElement.scrollWidth <= innerWidth"))
                    .isEqualTo(true);
            assertThat(requests).hasSize(1);
            assertThat(browser.errors()).isEmpty();
        }
    }

    @Test
    void nothingButAnEarlierReportIsReplaced() throws IOException {
        Path mine = Files.writeString(folder.resolve("mine.csv"), "my own figures");
        Cli.Result refused = Cli.run("report", folder.resolve("s1"), "--out", folder.resolve("mine.html"));
        assertThat(refused.status()).isEqualTo(2);
        assertThat(mine).hasContent("my own figures");
    }

    @Test
    void aBaselineThatIsTooShortOrDeadIsRefused() throws IOException {
        for (Patients.Take take : List.of(
                Patients.take(0, 1, 100, 8), Patients.take(0, 1, 100, 60).scale(35, 0, 60, 0))) {
            Path file = take.write(Files.createTempDirectory(folder, "rest").resolve("rest.vhdr"));
            Cli.Result result =
                    Cli.run("report", folder.resolve("s1"), "--baseline", file, "--out", folder.resolve("none.html"));
            assertThat(result.status()).isEqualTo(2);
            assertThat(result.err()).contains("rest.vhdr", "no scored trial");
        }
    }

    @Test
    void aLiveRestSessionWritesItsReportAndServesAsABaseline() throws IOException {
        Path protocol = Files.writeString(folder.resolve("rest.yaml"), """
                paradigm: rest
                amplifier: {driver: simulated, rateHz: 100, speed: 50}
                rest: {durationS: 60}
                loop: {warmUp: false, staleMs: 600000, bufferS: 600}
                """);
        Path rest = folder.resolve("rest");
        JsonNode run = Cli.json("run", protocol, "--start", "--port", 0, "--out", rest);
        assertThat(new ObjectMapper()
                        .readTree(rest.resolve("report.json").toFile())
                        .at("/sessions/0/latencyUs"))
                .isEqualTo(run.get("latencyUs"));
        JsonNode report = Cli.json("report", rest, folder.resolve("s3"), "--out", folder.resolve("with-rest.html"));
        assertThat(report.at("/sessions/0/chance/scoredTrials").asInt()).isEqualTo(6);
        assertThat(report.at("/sessions/0/verdict").asText()).contains("by single trials");
    }

    @Test
    void aReportThatFailsIsOnlyAWarning() throws IOException {
        Files.createDirectories(folder.resolve("s1/report.html/in-the-way"));
        List<String> warnings = new ArrayList<>();
        assertThat(Reports.writeInto(folder.resolve("s1"), warnings::add)).isEmpty();
        assertThat(warnings).singleElement().asString().contains("unharmed");
        assertThat(Cli.json("verify", folder.resolve("s1")).get("identical").asBoolean())
                .isTrue();
    }

    @Test
    void textInACsvFileStaysText() {
        assertThat(new Table("a", "b", "c").row("=1+1", "x,\"y\"", -0.5).csv())
                .isEqualTo("a,b,c\n'=1+1,\"x,\"\"y\"\"\",-0.5\n");
    }
}
