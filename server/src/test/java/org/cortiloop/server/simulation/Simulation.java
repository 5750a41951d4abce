package org.cortiloop.server.simulation;

import static org.cortiloop.server.simulation.Scenario.oneOf;
import static org.cortiloop.server.simulation.Scenario.someNs;
import static org.cortiloop.server.simulation.Scheduler.S;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import org.cortiloop.drivers.amplifier.Amplifier;
import org.cortiloop.drivers.amplifier.Cue;
import org.cortiloop.drivers.amplifier.SampleSink;
import org.cortiloop.drivers.stimulator.Waveform;
import org.cortiloop.feedback.guard.Guard;
import org.cortiloop.server.engine.core.Tap;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.live.Ending;
import org.cortiloop.server.live.HostedSessions;
import org.cortiloop.server.live.LiveSession;
import org.cortiloop.server.live.RunOptions;
import org.cortiloop.server.live.stimulation.Stimulation;

/** One live session of the real server in a simulated world, all of which follows from a seed. */
final class Simulation {
    private static final String PLANTED = "a planted exception";

    final Scenario scenario;
    final Oracle oracle;

    private final SplittableRandom random;
    private final Workshop workshop;
    private final Sabotage sabotage;
    private final Scheduler scheduler;
    private final Screen screen;
    private final SimulatedStimulator stimulator;
    private final Machine host;
    private final FailingDisk disk;
    private final Network network;
    private final Device device;
    private final Scheduler.Lane stimulatorEvents;
    private Operator operator;
    private Path folder;
    private Ending ending;
    private long holdDueNs;
    private int readingsBeforeHold;
    private boolean viewThrows;

    Simulation(long seed, Workshop workshop, Sabotage sabotage) {
        this.workshop = workshop;
        this.sabotage = sabotage;
        random = new SplittableRandom(seed);
        scenario = Scenario.of(seed, random.split());
        scheduler = new Scheduler(random.split());
        oracle = new Oracle(scheduler, scenario);
        screen = new Screen(scheduler, random.split(), scenario, oracle);
        stimulator = new SimulatedStimulator(scheduler, someNs(random, 5, 400), this::onPulse);
        stimulatorEvents = scheduler.newLane();
        host = new Machine();
        screen.replyTo(host);
        disk = new FailingDisk(scheduler, random.split(), oracle);
        network = new Network(scheduler, random.split(), scenario, host::clockNs, oracle);
        device = new Device(scheduler, random.split(), scenario, network, oracle);
    }

    /** Throws {@link Violation} if an invariant does not hold. */
    Simulation run() throws IOException {
        folder = workshop.freshSession();
        SimulatedDisk files = new SimulatedDisk(disk);
        Protocol protocol = sabotage == Sabotage.WATCH_OFF
                ? workshop.protocolOf(scenario).withValue("watch.enabled", false)
                : workshop.protocolOf(scenario);
        RunOptions options = new RunOptions(
                files.pathTo(folder),
                scenario.unattended() || random.nextBoolean(),
                scenario.unattended() ? 0.9 * (double) scenario.lengthNs() / S : null,
                scenario.unattended(),
                List.of());
        LiveSession session = HostedSessions.open(host, protocol, workshop.amplifier(), new Driver(), options);
        oracle.watch(
                session.state()::ending,
                () -> session.stimulation().filter(Stimulation::isArmed).isPresent());
        session.attach(new LiveView());
        operator = new Operator(scheduler, random.split(), scenario, session, protocol, oracle, sabotage);
        planFaults();
        ending = session.run(sabotage == Sabotage.WARNINGS_LOST ? lost -> {} : oracle.told::add);
        sabotage.afterSession(folder);
        new Audit(scenario, oracle, ending, folder).check();
        Violation.unless(
                host.liveChores() == 0 && files.openFiles() == 0 && !stimulator.isOpen(),
                Invariant.ENDS_CLEANLY,
                () -> "It left " + host.liveChores() + " threads, " + files.openFiles()
                        + " files or the stimulator open.");
        return this;
    }

    Ending ending() {
        return ending;
    }

    long elapsedNs() {
        return scheduler.nowNs();
    }

    /** All that came of it, as text to compare. */
    String transcript() throws IOException {
        StringBuilder text =
                new StringBuilder().append(oracle.told).append(ending.reason()).append(scheduler.nowNs());
        for (String name : List.of("events.jsonl", "decisions.csv", "signal.vmrk", "signal.eeg")) {
            if (Files.exists(folder.resolve(name))) {
                text.append(Files.readString(folder.resolve(name), StandardCharsets.ISO_8859_1));
            }
        }
        return text.toString();
    }

    private void onPulse(Waveform waveform) {
        oracle.onPulse(waveform);
        device.onStimulus();
    }

    private void planFaults() {
        for (Fault fault : scenario.faults()) {
            for (int left = random.nextInt(Math.max(1, fault.most)); left >= 0; left--) {
                long atNs = random.nextInt(12) == 0 && fault != Fault.OTHER_LAYOUT
                        ? someNs(random, 1, 200)
                        : random.nextLong(4 * S, scenario.lengthNs());
                scheduler.outside(atNs, () -> inject(fault));
            }
        }
    }

    private void inject(Fault fault) {
        switch (fault) {
            case SPLIT_MESSAGES -> network.split(someNs(random, 100, 5000));
            case BURSTS -> network.burst(someNs(random, 100, 3000));
            case REPEATED_BLOCK -> device.repeatBlock();
            case LOST_BLOCKS -> device.lose(oneOf(random, 1, 1, 2, 10, 40));
            case COUNTER_JUMPS_BACK -> device.jumpBack();
            case RESTART -> device.restart(someNs(random, 1, 3000));
            case CONNECTION_LOST -> network.cut(someNs(random, 10, 3000));
            case GARBLED_BYTES -> network.garble();
            case NETWORK_STALL -> network.stall(someNs(random, 100, 7000));
            case NETWORK_TOO_SLOW -> network.slowDown(someNs(random, 1000, 8000));
            case DEVICE_CLOCK_STEP -> {
                device.standStill(someNs(random, 20, 2000));
                oracle.excuse(14 * S);
            }
            case HOST_CLOCK_STEP -> scheduler.freeze(someNs(random, 10, 3000));
            case THREAD_HELD -> {
                holdDueNs = someNs(random, 1, 3000);
                readingsBeforeHold = random.nextInt(40);
            }
            case NOT_FINITE ->
                device.spoil(oneOf(random, Float.NaN, Float.NaN, Float.NEGATIVE_INFINITY), someNs(random, 1, 1000));
            case SATURATED -> device.spoil(oneOf(random, Brain.RAIL_UV, -Brain.RAIL_UV), someNs(random, 1, 1000));
            case FLAT -> device.spoil(oneOf(random, 0f, 12.5f), someNs(random, 50, 2000));
            case TROUBLE -> device.planTrouble();
            case SLOW_DISK -> disk.slowDown(someNs(random, 500, 10_000));
            case STALLED_DISK -> disk.stall(someNs(random, 300, 12_000));
            case DEAD_RECEIVERS -> screen.die(someNs(random, 40, 10_000));
            case STIMULATOR_FAULT -> breakStimulator();
            case CONSOLE_LOST -> operator.loseConsole(someNs(random, 1000, 8000));
            case OPERATOR_COMMANDS -> operator.pressButtons();
            case CUES_NEVER_COME -> {
                // The device knows.
            }
            case OTHER_LAYOUT -> device.restartWithOtherLayout();
            case DISK_FILLS -> disk.fill();
            case WRITE_FAILS -> disk.failAfter(random.nextInt(1, 30));
            case THROWING_DECODE_STAGE -> screen.onSend(this::explode);
            case THROWING_LIVE_VIEW -> viewThrows = true;
            case THROWING_STIMULATOR ->
                stimulator.failNext(
                        oneOf(random, SimulatedStimulator.Call.KEEP_ALIVE, SimulatedStimulator.Call.LOAD), () -> {
                            oracle.onForbidden();
                            oracle.mustFail(PLANTED);
                            oracle.mustTell(PLANTED);
                            throw new UnsatisfiedLinkError(PLANTED);
                        });
        }
        switch (fault) {
            case SLOW_DISK, STALLED_DISK, THREAD_HELD, HOST_CLOCK_STEP -> oracle.mayFail("could not keep up");
            case DISK_FILLS -> oracle.mayFail("is full", "MB free");
            case RESTART, CONNECTION_LOST, GARBLED_BYTES, NETWORK_STALL -> oracle.mayFail(Network.ADDRESS);
            default -> {
                // No session may end of that, unless the fault itself says so.
            }
        }
    }

    private void breakStimulator() {
        Runnable noted = () -> {
            oracle.onForbidden();
            oracle.mustTell(SimulatedStimulator.TROUBLE + "|switch it off");
        };
        if (random.nextBoolean()) {
            stimulator.failNext(oneOf(random, SimulatedStimulator.Call.values()), noted);
        } else {
            stimulatorEvents.after(0, () -> {
                if (stimulator.isOpen() && !oracle.steps.isEmpty()) {
                    noted.run();
                    stimulator.reportFault();
                }
            });
        }
    }

    private void explode() {
        oracle.mustFail(PLANTED);
        if (random.nextBoolean()) {
            throw new OutOfMemoryError(PLANTED);
        }
        throw new IllegalStateException(PLANTED);
    }

    private final class Machine extends SimulatedHost {
        Machine() {
            super(scheduler, scenario.clockOriginNs(), scenario.ringSlots(), screen, stimulator);
        }

        /** A thread may lose the processor wherever it has just read the clock. */
        @Override
        public long nowNs() {
            long readNs = clockNs() - (sabotage == Sabotage.CLOCK_TOO_SLOW ? scheduler.nowNs() / 2 : 0);
            if (holdDueNs > 0 && readingsBeforeHold-- <= 0 && !mayHoldGuardLock()) {
                long fromNs = scheduler.nowNs();
                long ns = holdDueNs;
                holdDueNs = 0;
                scheduler.pause(ns);
                oracle.onThreadHeld(scheduler.nowNs() - fromNs);
            }
            return readNs;
        }

        @Override
        public void pause(long ns) {
            super.pause(ns);
            oracle.onSupervisorAwake();
        }

        /** On one real thread a lock keeps nobody out, so no lane may wait while it holds one. */
        private static boolean mayHoldGuardLock() {
            return StackWalker.getInstance()
                    .walk(frames -> frames.map(StackWalker.StackFrame::getClassName)
                            .takeWhile(name -> !name.startsWith(Scheduler.class.getName()))
                            .anyMatch(Guard.class.getName()::equals));
        }
    }

    private final class Driver implements Amplifier {
        @Override
        public void start(SampleSink sink) {
            network.start(sabotage.before(sink), device::onConnected);
        }

        @Override
        public void onCue(Cue cue) {
            device.onCue(cue);
        }

        @Override
        public void close() {
            network.close();
            if (sabotage == Sabotage.STIMULATOR_LEFT_OPEN) {
                stimulator.open(sentence -> {});
            }
        }
    }

    private final class LiveView implements Tap {
        @Override
        public void onFrames(float[] frames, int offset, int frameCount) {
            if (viewThrows) {
                explode();
            }
        }
    }
}
