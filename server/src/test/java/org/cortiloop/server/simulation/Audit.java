package org.cortiloop.server.simulation;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.replay.Verification;
import org.cortiloop.server.engine.session.Session;
import org.cortiloop.server.live.Ending;

/** Holds a finished session's files, read as plain bytes and text, against what the {@link Oracle} saw. */
final class Audit {
    private static final ObjectMapper JSON = new ObjectMapper();

    private final Scenario scenario;
    private final Oracle oracle;
    private final Ending ending;
    private final Path folder;
    private final List<JsonNode> events = new ArrayList<>();
    private long recordedFrames;

    Audit(Scenario scenario, Oracle oracle, Ending ending, Path folder) {
        this.scenario = scenario;
        this.oracle = oracle;
        this.ending = ending;
        this.folder = folder;
    }

    void check() throws IOException {
        oracle.throwFirstViolation();
        checkEnding();
        if (!Files.exists(folder.resolve("session.json"))
                || (oracle.diskErred && Files.size(folder.resolve("signal.eeg")) == 0)) {
            Violation.unless(
                    oracle.diskErred || (oracle.steps.isEmpty() && (oracle.framesOwed == 0 || ending.fault() != null)),
                    Invariant.SAMPLES_ACCOUNTED_FOR,
                    () -> "There is no session.");
            return;
        }
        for (String line : wholeLines("events.jsonl")) {
            events.add(JSON.readTree(line));
        }
        checkSamples();
        checkGaps();
        checkSteps();
        checkVerifies();
        if (!oracle.diskErred) {
            checkPulses();
            checkTold();
        }
    }

    private void checkEnding() {
        Violation.unless(
                ending.fault() != null || !oracle.failureDue,
                Invariant.OPERATOR_TOLD,
                () -> "It hid a failure behind: " + ending.reason());
        if (ending.fault() != null && oracle.causesOfFailure.stream().noneMatch(ending.reason()::contains)) {
            throw (Violation) new Violation(Invariant.ENDS_CLEANLY, "It failed without cause: " + ending.reason())
                    .initCause(ending.fault());
        }
    }

    private void checkSamples() throws IOException {
        FloatBuffer recorded = ByteBuffer.wrap(Files.readAllBytes(folder.resolve("signal.eeg")))
                .order(ByteOrder.LITTLE_ENDIAN)
                .asFloatBuffer();
        recordedFrames = recorded.remaining() / Recipe.CHANNELS.size();
        for (Delivered.Placed placed : oracle.delivered.blocks) {
            for (float value : placed.block().values()) {
                Violation.unless(
                        !recorded.hasRemaining() || Float.compare(recorded.get(), value) == 0,
                        Invariant.SAMPLES_ACCOUNTED_FOR,
                        () -> "The record differs in the block at " + placed.start() + ".");
            }
        }
        Violation.unless(
                !recorded.hasRemaining(), Invariant.SAMPLES_ACCOUNTED_FOR, () -> "More was recorded than came.");
        long acted = oracle.steps.isEmpty() ? 0 : oracle.steps.get(oracle.steps.size() - 1).sample;
        long owed = oracle.diskErred ? 0 : ending.fault() == null ? Math.max(acted, oracle.framesOwed) : acted;
        Violation.unless(
                recordedFrames >= owed,
                Invariant.SAMPLES_ACCOUNTED_FOR,
                () -> "Only " + recordedFrames + " of " + owed + " samples were recorded.");
    }

    private void checkGaps() {
        Map<Long, Long> lost = new TreeMap<>();
        eventsOf("gap")
                .forEach(gap -> lost.merge(
                        gap.get("sample").asLong(), gap.get("lostSamples").asLong(), Long::sum));
        lost.remove(recordedFrames);
        Map<Long, Delivered.Placed> gaps = oracle.delivered.gaps.headMap(recordedFrames);
        Violation.unless(
                lost.keySet().equals(gaps.keySet()),
                Invariant.SAMPLES_ACCOUNTED_FOR,
                () -> "Gaps lay at " + gaps.keySet() + ", and the record has " + lost + ".");
        gaps.forEach((sample, gap) -> Violation.unless(
                Math.abs(lost.get(sample) - gap.missingBefore()) <= leeway(gap),
                Invariant.SAMPLES_ACCOUNTED_FOR,
                () -> gap.missingBefore() + " samples were lost at " + sample + ", and the record says "
                        + lost.get(sample) + "."));
    }

    /** A counter tells blocks, which differ by a sample. Across a restart only the times of arrival tell anything. */
    private double leeway(Delivered.Placed gap) {
        if (!gap.restarts()) {
            return gap.isUncounted()
                    ? gap.missingBefore()
                    : gap.missingBefore() / (gap.block().frameCount() - 1.0);
        }
        Delivered.Placed before = oracle.delivered.blocks.get(oracle.delivered.blocks.indexOf(gap) - 1);
        double arrivalsApart = (double) (gap.readNs() - before.readNs()) / 1e9 * scenario.rateHz();
        return 1
                + Math.abs(arrivalsApart
                        - (double) (gap.missingBefore() + gap.block().frameCount()));
    }

    private void checkSteps() throws IOException {
        List<String> rows = wholeLines("decisions.csv").stream().skip(1).toList();
        Violation.unless(
                oracle.diskErred ? rows.size() <= oracle.steps.size() : rows.size() == oracle.steps.size(),
                Invariant.OUTPUTS_RECORDED,
                () -> oracle.steps.size() + " steps were sent, and " + rows.size() + " recorded.");
        for (int i = 0; i < rows.size(); i++) {
            Decision step = oracle.steps.get(i);
            String row = rows.get(i);
            String[] cells = row.split(",", -1);
            Violation.unless(
                    Long.parseLong(cells[0]) == step.sample
                            && cells[2].equals(step.phase)
                            && Double.compare(Double.parseDouble(cells[4]), step.value) == 0
                            && cells[5].equals("1") == step.intent
                            && cells[6].equals("1") == step.on
                            && cells[7].equals("1") == step.valid,
                    Invariant.OUTPUTS_RECORDED,
                    () -> "Another step was sent than " + row);
        }
    }

    private void checkPulses() {
        List<Long> given = eventsOf("stimulus")
                .filter(event -> event.get("given").asBoolean())
                .map(event -> event.get("arrived").asLong())
                .toList();
        Violation.unless(
                given.equals(oracle.pulseSamples),
                Invariant.OUTPUTS_RECORDED,
                () -> "Pulses came at " + oracle.pulseSamples + ", and the record has " + given + ".");
    }

    private void checkVerifies() throws IOException {
        try (Session session = Session.open(folder)) {
            Verification result = Verification.of(session);
            Violation.unless(
                    result.identical()
                            && (oracle.diskErred || (session.isComplete() && result.steps() == oracle.steps.size()))
                            && (ending.fault() != null || result.complete()),
                    Invariant.VERIFIES,
                    result::toString);
        } catch (InputException e) {
            throw new Violation(Invariant.VERIFIES, e.getMessage());
        }
    }

    private void checkTold() {
        List<String> told = oracle.told;
        long gaps = oracle.delivered.gaps.headMap(recordedFrames).size();
        Violation.unless(
                told.stream().filter(line -> line.contains("has a gap")).count() >= gaps,
                Invariant.OPERATOR_TOLD,
                () -> "There were " + gaps + " gaps, and the operator heard only " + told);
        if (scenario.recipe().cuedByMarkers()
                && scenario.has(Fault.CUES_NEVER_COME)
                && oracle.steps.stream().anyMatch(step -> step.run > 0)) {
            oracle.mustTell("no marker 'S1' or 'S2'");
        }
        for (String pattern : oracle.toTell) {
            Violation.unless(
                    Stream.concat(told.stream(), Stream.of(ending.reason()))
                            .anyMatch(Pattern.compile(pattern).asPredicate()),
                    Invariant.OPERATOR_TOLD,
                    () -> "The operator never heard '" + pattern + "' but only " + told + " and " + ending.reason());
        }
    }

    private Stream<JsonNode> eventsOf(String type) {
        return events.stream().filter(event -> event.get("type").asText().equals(type));
    }

    private List<String> wholeLines(String name) throws IOException {
        String text = new String(Files.readAllBytes(folder.resolve(name)), StandardCharsets.UTF_8);
        return text.substring(0, text.lastIndexOf('\n') + 1).lines().toList();
    }
}
