package org.cortiloop.server.simulation;

import static org.cortiloop.server.simulation.Scheduler.MS;
import static org.cortiloop.server.simulation.Scheduler.S;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.cortiloop.drivers.stimulator.Waveform;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.live.Ending;

/**
 * Judges each step and pulse as it leaves the server, by what the simulation knows it has done. It uses none of the server's
 * own reckoning. {@link Audit} judges the rest once the session is over.
 */
final class Oracle {
    /** For the device's drift and the scheduler's jitter. */
    private static final long SLACK_NS = 30 * MS;

    private static final long CONSOLE_SILENCE_NS = 2 * S, RECOVERY_NS = 3 * S;

    final Delivered delivered;
    final TroubleRule troubles;
    final List<Decision> steps = new ArrayList<>();
    final List<Long> pulseSamples = new ArrayList<>();
    final List<String> told = new ArrayList<>();

    /** Patterns, each of which something that the operator is told must contain. */
    final Set<String> toTell = new TreeSet<>();

    final Set<String> causesOfFailure = new TreeSet<>();
    boolean failureDue;
    boolean diskErred;

    /** What had been read while the session was still open. */
    long framesOwed;

    long invalidSteps;
    long staleSteps;

    private final Scheduler scheduler;
    private final Scenario scenario;
    private final Lateness lateness = new Lateness();

    private Supplier<Ending> ending;
    private BooleanSupplier armed;
    private Violation violation;
    private int blockIndex;
    private long heldNs;
    private long heldBeforeBlockNs;
    private long heldBeforeNextBlockNs;
    private long calmFromNs;
    private long lastReadNs;
    private int silentWatches;
    private int silentChecks;
    private int stepsAfterFailure;
    private int armings;
    private boolean changed;
    private long changePossibleUntil = -1;
    private boolean permitted;
    private long consoleSeenNs;
    private boolean pulsePending;
    private long lastPulseNs = -S;
    private double chargeUc;

    Oracle(Scheduler scheduler, Scenario scenario) {
        this.scheduler = scheduler;
        this.scenario = scenario;
        delivered = new Delivered(scenario.rateHz());
        troubles = new TroubleRule(delivered, scenario.rateHz());
    }

    void watch(Supplier<Ending> sessionEnding, BooleanSupplier stimulatorArmed) {
        armed = stimulatorArmed;
        ending = sessionEnding;
    }

    /** Kept until now, since the server would catch what was thrown at it. */
    void throwFirstViolation() {
        if (violation != null) {
            throw violation;
        }
    }

    void mayFail(String... phrases) {
        causesOfFailure.addAll(List.of(phrases));
    }

    void mustFail(String... phrases) {
        mayFail(phrases);
        failureDue = true;
    }

    void onDiskError() {
        diskErred = true;
        mustFail("Writing the session failed");
    }

    void mustTell(String pattern) {
        toTell.add(pattern);
    }

    /** No step need be valid until so long from now. */
    void excuse(long ns) {
        calmFromNs = Math.max(calmFromNs, scheduler.nowNs() + ns);
    }

    /** A thread that is held between reading the clock and acting cannot know it, so that block is excused. */
    void onThreadHeld(long ns) {
        heldNs += ns;
        excuse(RECOVERY_NS);
    }

    void onDelivered(Block block) {
        delivered.add(block, scheduler.nowNs(), armings);
        troubles.onDelivered(block);
        lastReadNs = scheduler.nowNs();
        silentWatches = 0;
        silentChecks = 0;
        if (scheduler.nowNs() - block.takenNs() > S / 2) {
            mayFail("could not keep up");
        }
    }

    void onOtherLayout() {
        silentWatches = 0;
        if (ending.get() == null && delivered.frames() > 0) {
            mayFail("restarted with other channels");
        }
    }

    void onReadDone() {
        if (ending.get() == null) {
            framesOwed = delivered.frames();
            require(
                    !causesOfFailure.contains("restarted with other channels"),
                    Invariant.ENDS_CLEANLY,
                    () -> "It went on with another layout.");
        }
    }

    void onDriverAwake() {
        silentWatches += delivered.frames() > 0 && scheduler.nowNs() - lastReadNs > 2 * Scenario.STALL_MS * MS ? 1 : 0;
    }

    void onSupervisorAwake() {
        if (silentWatches > 0 && ending.get() == null && ++silentChecks > 1) {
            mustTell(Network.ADDRESS);
        }
    }

    void onConsoleSeen() {
        consoleSeenNs = scheduler.nowNs();
    }

    /** The new paradigm begins between two runs, with an empty window. */
    void onChange() {
        changed = true;
        excuse(2 * scenario.lengthNs());
    }

    void onArmed() {
        armings++;
        permitted = true;
    }

    void onForbidden() {
        permitted &= mayYetArmByItself();
    }

    void onPulse(Waveform waveform) {
        long nowNs = scheduler.nowNs();
        require(waveform != null, Invariant.PULSES_PERMITTED, () -> "An empty stimulator was fired.");
        require(
                permitted && ending.get() == null,
                Invariant.PULSES_PERMITTED,
                () -> "A pulse came while it should be disarmed.");
        require(
                scenario.unattended() || nowNs - consoleSeenNs <= CONSOLE_SILENCE_NS + SLACK_NS,
                Invariant.PULSES_PERMITTED,
                () -> "A pulse came " + (nowNs - consoleSeenNs) / MS + " ms after the last console.");
        if (waveform != null) {
            Waveform.Step phase = waveform.steps().get(0);
            double amplitudeMa = Math.abs(phase.currentNa() / 1e6);
            chargeUc += amplitudeMa * (double) phase.durationUs() / 1000;
            require(
                    amplitudeMa <= Recipe.MAX_AMPLITUDE_MA
                            && chargeUc <= Recipe.MAX_CHARGE_UC + 1e-9
                            && nowNs - lastPulseNs >= S / Recipe.MAX_RATE_HZ,
                    Invariant.PULSES_PERMITTED,
                    () -> "A pulse exceeded a limit.");
        }
        lastPulseNs = nowNs;
        pulsePending = true;
    }

    void onStep(Decision step) {
        Decision before = steps.isEmpty() ? null : steps.get(steps.size() - 1);
        Decision copy = new Decision();
        copy.copyFrom(step);
        steps.add(copy);
        require(before == null || step.seq == before.seq + 1, Invariant.OUTPUTS_RECORDED, () -> "A step was skipped.");
        stepsAfterFailure += ending.get() != null && ending.get().fault() != null ? 1 : 0;
        require(stepsAfterFailure <= 1, Invariant.ENDS_CLEANLY, () -> "Steps were sent after a failure.");
        if (step.sample > delivered.frames()) {
            require(false, Invariant.SAMPLES_ACCOUNTED_FOR, () -> "A step counts samples that never came.");
            return;
        }
        long lastSample = before == null ? 0 : before.sample;
        Delivered.Placed block = advanceTo(step.sample);
        judgeAge(step, before, block);
        judgeWindow(step, before, lastSample);
        boolean onTime = scheduler.nowNs() - block.block().takenNs() < SLACK_NS;
        String breach = troubles.judge(step, pulsePending, armed.getAsBoolean(), onTime);
        require(breach == null, Invariant.NOTHING_FROM_TROUBLE, () -> breach);
        if (pulsePending) {
            pulsePending = false;
            judgePulse(step, block);
        }
    }

    private boolean mayYetArmByItself() {
        return scenario.unattended() && chargeUc == 0;
    }

    private Delivered.Placed advanceTo(long sample) {
        boolean uncounted = false;
        int first = blockIndex;
        while (delivered.blocks.get(blockIndex).end() < sample) {
            uncounted |= delivered.blocks.get(++blockIndex).isUncounted();
        }
        if (blockIndex != first) {
            heldBeforeBlockNs = heldBeforeNextBlockNs;
        }
        heldBeforeNextBlockNs = heldNs;
        Delivered.Placed block = delivered.blocks.get(blockIndex);
        lateness.onStep(scheduler.nowNs(), block.block(), uncounted);
        return block;
    }

    private void judgeAge(Decision step, Decision before, Delivered.Placed block) {
        long ageNs = lateness.provableNs(0.05) - (heldNs - heldBeforeBlockNs);
        if (ageNs > scenario.staleMs() * MS + SLACK_NS) {
            staleSteps++;
            mustTell("ms late");
            require(
                    isOff(step, before),
                    Invariant.NOTHING_FROM_STALE_DATA,
                    () -> "The step at " + step.sample + " acted on samples at least " + ageNs / MS + " ms late.");
        }
        if (scheduler.nowNs() - block.block().takenNs() > 2 * SLACK_NS) {
            excuse(RECOVERY_NS);
        }
    }

    private void judgeWindow(Decision step, Decision before, long lastSample) {
        Recipe recipe = scenario.recipe();
        long from = Math.min(lastSample, step.sample - (long) (recipe.windowMs() * scenario.rateHz() / 1000));
        from = before == null ? step.sample - 1 : from;
        if (changed && (before == null || before.run == 0 || step.run != before.run)) {
            changePossibleUntil = step.sample;
        }
        if (changePossibleUntil >= 0) {
            delivered.forgetFlat(lastSample, changePossibleUntil);
        }
        boolean bad = recipe.needsC3() && Delivered.anyAmong(delivered.bad, from, step.sample);
        if (bad || delivered.hasGapWithin(from, step.sample)) {
            invalidSteps++;
            require(
                    isOff(step, before),
                    Invariant.NOTHING_FROM_INVALID_DATA,
                    () -> "The step at " + step.sample + " acted on " + (bad ? "a bad sample." : "a gap."));
        }
        if (bad && ending.get() == null) {
            mustTell("C3");
        }
        if (Delivered.anyAmong(delivered.odd, lastSample, step.sample)
                || delivered.hasGapWithin(lastSample - 1, step.sample)
                || before == null) {
            excuse(RECOVERY_NS);
        }
        require(
                step.valid || scheduler.nowNs() <= calmFromNs || troubles.mayRing(step.sample),
                Invariant.RECOVERS,
                () -> "The step at " + step.sample + " is invalid for no reason.");
        require(Double.isFinite(step.value), Invariant.NOTHING_FROM_INVALID_DATA, () -> "A value is not finite.");
    }

    private void judgePulse(Decision step, Delivered.Placed block) {
        pulseSamples.add(step.sample);
        require(
                step.valid && step.pulseMa > 0,
                Invariant.NOTHING_FROM_INVALID_DATA,
                () -> "A pulse came that no valid step asked for.");
        long ageNs = lateness.provableNs(0.001);
        require(
                ageNs <= Recipe.MAX_DATA_AGE_MS * MS + 40 * MS + SLACK_NS,
                Invariant.NOTHING_FROM_STALE_DATA,
                () -> "The pulse at " + step.sample + " came on samples at least " + ageNs / MS + " ms late.");
        Map.Entry<Long, Delivered.Placed> gap = delivered.gaps.lowerEntry(step.sample);
        require(
                gap == null
                        || (scenario.unattended() && (pulseSamples.size() == 1 || gap.getKey() < pulseSamples.get(0)))
                        || gap.getValue().armings() < armings,
                Invariant.PULSES_PERMITTED,
                () -> "The pulse at " + step.sample + " came after a gap, with no new arming.");
        // Whatever a blank holds spoils nothing. This much it may last, and delay the finding of a flat stretch.
        long blankEnd = block.end() + (long) ((0.15 + Recipe.MAX_DATA_AGE_MS / 1000) * scenario.rateHz());
        delivered.blank(step.sample, blankEnd);
    }

    private static boolean isOff(Decision step, Decision before) {
        boolean still = true;
        if (before != null
                && step.phase.equals(Decision.MOVE)
                && before.phase.equals(step.phase)
                && before.trial == step.trial) {
            for (int i = 0; i < step.columnNames.size(); i++) {
                still &= !step.columnNames.get(i).startsWith("cursor_")
                        || Double.compare(step.columns[i], before.columns[i]) == 0;
            }
        }
        return still && !step.valid && !step.on && !step.intent && step.value == 0 && step.pulseMa == 0;
    }

    private void require(boolean holds, Invariant invariant, Supplier<String> how) {
        if (!holds && violation == null) {
            violation = new Violation(invariant, "At " + scheduler.nowNs() / MS + " ms: " + how.get());
        }
    }
}
