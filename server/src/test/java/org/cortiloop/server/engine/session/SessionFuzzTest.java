package org.cortiloop.server.engine.session;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.Recordings;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.testing.FuzzTarget;
import org.cortiloop.dsp.testing.Parts;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.analysis.report.Reports;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Paradigm;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.replay.Playback;
import org.cortiloop.server.engine.replay.Verification;
import org.cortiloop.server.engine.settings.NodeParser;
import org.cortiloop.server.testing.ShortRun;
import org.cortiloop.server.testing.Signals;

/** The files of a session folder, which is opened, verified and reported on. */
public final class SessionFuzzTest extends FuzzTarget {
    private static final SessionFuzzTest TARGET = new SessionFuzzTest();
    private static final List<String> NAMES = List.of(
            SessionFiles.PROTOCOL,
            SessionFiles.INFO,
            SessionFiles.EVENTS,
            SessionFiles.SIGNAL,
            "signal.vmrk",
            SessionFiles.DECISIONS,
            "signal.eeg");
    private static final ChannelLayout LAYOUT = ChannelLayout.ofVoltages(List.of("C3"), 100);
    private static final List<String> PROTOCOLS = List.of(
            "features: {channels: [C3], bandsHz: [[18, 22]], stepMs: 200, order: 4}\ntrials: {count: 2, moveS: 1, restS: 1}\nfeedback: {consecutive: 1}",
            "paradigm: p300-speller\nspeller: {matrix: [A B, C D], text: A, repetitions: 1, leadInS: 0, beforeS: 0, afterS: 0}\nclassifier: {weights: [{channel: C3, ms: 300, weight: 1}]}");

    /** What only a live session has. */
    private static final String LIVE_EVENTS = """
            {"type":"flashDrawn","origin":"server","sample":30,"arrived":32,"flash":1,"lateSamples":1}
            {"type":"marker","origin":"amplifier","sample":40,"arrived":41,"markerType":"","description":"S  1","durationSamples":1}
            {"type":"stimulus","origin":"server","sample":122,"arrived":120,"given":true,"askedMa":1.0,"blankSamples":2}
            {"type":"gap","origin":"amplifier","sample":130,"arrived":130,"lostSamples":3}
            {"type":"screenDelay","origin":"server","sample":140,"arrived":140,"seq":3,"delayMs":8.5}
            {"type":"clock","origin":"server","sample":150,"arrived":150,"trueRateHz":100.01}
            {"type":"stop","origin":"operator","sample":400,"arrived":400}
            {"type":"change","origin":"operator","sample":420,"arrived":420,"settings":{"feedback.consecutive":2}}
            """;

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        TARGET.tryOut(input);
    }

    @Override
    protected List<byte[]> seeds() throws IOException {
        List<byte[]> seeds = new ArrayList<>();
        for (String protocol : PROTOCOLS) {
            Path folder = emptyFolder();
            Path session = folder.resolve("session");
            try (Recording noise = Recordings.open(
                    Signals.write(folder.resolve("a.vhdr"), LAYOUT, Signals.noise(LAYOUT, 500, 1), List.of()))) {
                record(noise, Protocol.parse(protocol), session);
            }
            seeds.add(Parts.pack(session, NAMES));
            Path events = session.resolve(SessionFiles.EVENTS);
            Files.writeString(
                    events,
                    Stream.concat(Files.readAllLines(events).stream(), LIVE_EVENTS.lines())
                            .sorted(Comparator.comparingLong(
                                    line -> EventLines.parse(line).orElseThrow().arrived()))
                            .collect(Collectors.joining("\n", "", "\n")));
            seeds.add(Parts.pack(session, NAMES));
        }
        return seeds;
    }

    private static void record(Recording signal, Protocol protocol, Path folder) throws IOException {
        StreamInfo stream = new StreamInfo(LAYOUT, "noise", true);
        SessionLog.Destination destination = new SessionLog.Destination(
                folder, SessionInfo.of(protocol, stream, false), protocol.toYaml(null), Map.of());
        try (Paradigm paradigm = protocol.createParadigm(LAYOUT);
                SessionLog log = new SessionLog(stream, paradigm, destination)) {
            Playback.play(signal, Playback.inputsOf(signal), paradigm, new Playback.Listener() {
                @Override
                public void onFrames(float[] frames, int offset, int frameCount) throws IOException {
                    log.onFrames(frames, offset, frameCount);
                }

                @Override
                public void onEvent(Event event) throws IOException {
                    log.onEvent(event);
                }

                @Override
                public void onDecision(Decision decision, long computeNs) throws IOException {
                    log.onDecision(decision, computeNs);
                }
            });
            log.end("The noise ended.");
        }
    }

    @Override
    protected boolean read(byte[] input) throws IOException {
        Path folder = Parts.unpack(input, emptyFolder(), NAMES);
        try (Session session = Session.open(folder)) {
            if (ShortRun.leavesFolder(NodeParser.read(folder.resolve(SessionFiles.PROTOCOL)))) {
                return false;
            }
            assertThat(session.warnings()).allMatch(warning -> warning.endsWith("."));
            assertThat(Verification.of(session).verifiedSamples()).isLessThanOrEqualTo(session.sampleCount());
        }
        assertThat(Reports.write(List.of(folder), List.of(), folder.resolve("report.html"))
                        .html())
                .exists();
        return true;
    }
}
