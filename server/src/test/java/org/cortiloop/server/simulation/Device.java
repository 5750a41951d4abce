package org.cortiloop.server.simulation;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.cortiloop.drivers.amplifier.Cue;
import org.cortiloop.drivers.rda.RdaClient;
import org.cortiloop.drivers.rda.RdaEncoder;
import org.cortiloop.drivers.recording.SimulationLabel;
import org.cortiloop.drivers.simulated.TroubleOverlay;
import org.cortiloop.drivers.simulated.TroubleSettings;
import org.cortiloop.drivers.simulated.TroubleSettings.Kind;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Marker;

/** An amplifier behind BrainVision Recorder: it measures by a clock of its own, and speaks RDA to a {@link Network}. */
final class Device {
    private static final long CUE_EVERY_NS = 1500 * Scheduler.MS;

    private final Scheduler scheduler;
    private final SplittableRandom random;
    private final Scenario scenario;
    private final Network network;
    private final Oracle oracle;
    private final Brain brain;
    private RdaEncoder encoder;
    private long blocks;
    private long frames;
    private long standstillNs;
    private int counter;
    private int stream;
    private int numbering;
    private boolean announced;
    private boolean labelDue;
    private boolean otherLayout;
    private long offUntilNs;
    private int blocksToLose;
    private boolean repeatDue;
    private long nextCueNs = CUE_EVERY_NS;
    private int spoiltChannel;
    private int spoiltFrames;
    private float spoiltValue;
    private Kind trouble = Kind.NONE;
    private TroubleOverlay overlay;
    private int troubledBlocksLeft;

    Device(Scheduler scheduler, SplittableRandom random, Scenario scenario, Network network, Oracle oracle) {
        this.scheduler = scheduler;
        this.random = random;
        this.scenario = scenario;
        this.network = network;
        this.oracle = oracle;
        brain = new Brain(random, scenario.rateHz());
        encoder = encoderOf(Recipe.CHANNELS, scenario.rateHz());
        counter = scenario.firstBlock();
        scheduleBlock();
    }

    void onConnected() {
        announced = false;
    }

    void onCue(Cue cue) {
        brain.moving = cue.move;
    }

    void lose(int blockCount) {
        blocksToLose += blockCount;
    }

    void repeatBlock() {
        repeatDue = true;
    }

    void jumpBack() {
        counter -= random.nextInt(1000, 1 << 20);
        numbering++;
    }

    void standStill(long ns) {
        standstillNs += ns;
    }

    void restart(long offNs) {
        network.send(RdaClient.stop(encoder));
        offUntilNs = scheduler.nowNs() + offNs;
        announced = false;
        counter = 1;
    }

    void restartWithOtherLayout() {
        restart(Scenario.someNs(random, 1, 1000));
        otherLayout = true;
        encoder = switch (random.nextInt(3)) {
            case 0 -> encoderOf(Recipe.CHANNELS, 2 * scenario.rateHz());
            case 1 -> encoderOf(List.of("C4", "C3", "Cz", "Pz"), scenario.rateHz());
            default -> encoderOf(List.of("C3", "C4"), scenario.rateHz());
        };
    }

    /** Mostly on the channel that every recipe reads. */
    void spoil(float value, long ns) {
        spoiltChannel = random.nextInt(3) == 0 ? random.nextInt(Recipe.CHANNELS.size()) : 0;
        spoiltFrames = 1 + (int) ((double) ns / 1e9 * scenario.rateHz());
        spoiltValue = value;
    }

    /** It begins once the server has had the chance to learn the healthy signal. */
    void planTrouble() {
        trouble = Kind.values()[random.nextInt(1, Kind.values().length)];
    }

    void onStimulus() {
        if (overlay != null) {
            overlay.onStimulus();
        }
    }

    /** Returns the trouble that these values now hold. */
    private Kind layTrouble(float[] values, int frameCount) {
        if (overlay == null && trouble != Kind.NONE && spoiltFrames == 0 && oracle.troubles.hasSeenHealth()) {
            // A screening goes on past one bad lead.
            List<String> channels = trouble == Kind.LOW_VOLTAGE_FAST
                            || trouble == Kind.AMPLIFIER_NOISE
                            || trouble == Kind.REPEATED_BLOCK
                            || random.nextBoolean()
                            || scenario.recipe().name().equals("screening")
                    ? List.of()
                    : List.of("C3");
            // The first block only gives the overlay something to repeat.
            overlay = new TroubleOverlay(
                    new TroubleSettings(trouble, frameCount / scenario.rateHz(), null, channels),
                    ChannelLayout.ofVoltages(Recipe.CHANNELS, scenario.rateHz()),
                    50,
                    random.nextLong());
            overlay.apply(values, frameCount);
            troubledBlocksLeft = (int) (random.nextDouble(6000, 9000) / scenario.blockMs());
            return Kind.NONE;
        }
        if (troubledBlocksLeft == 0) {
            return Kind.NONE;
        }
        troubledBlocksLeft--;
        spoiltFrames = 0;
        overlay.apply(values, frameCount);
        for (int i = 0; i < values.length; i++) {
            float uv = (float) Math.rint(values[i] / Brain.RESOLUTION_UV) * Brain.RESOLUTION_UV + 0f;
            values[i] = scenario.sixteenBit() ? Math.max(-Brain.RAIL_UV, Math.min(Brain.RAIL_UV, uv)) : uv;
        }
        return trouble;
    }

    private RdaEncoder encoderOf(List<String> names, double rateHz) {
        return new RdaEncoder(
                ChannelLayout.ofVoltages(names, rateHz), channel -> Brain.RESOLUTION_UV, scenario.sixteenBit());
    }

    private void scheduleBlock() {
        long end = (long) ((double) ++blocks * scenario.blockMs() * scenario.rateHz() / 1000);
        long stoodStillNs = standstillNs;
        long dueNs = stoodStillNs + (long) ((double) end / scenario.rateHz() * (1e9 + 1e3 * scenario.driftPpm()));
        scheduler.outside(dueNs - scheduler.nowNs(), () -> {
            measure((int) (end - frames), stoodStillNs);
            frames = end;
            scheduleBlock();
        });
    }

    private void measure(int frameCount, long stoodStillNs) {
        float[] values = brain.next(frameCount);
        Kind laid = layTrouble(values, frameCount);
        // A defect of one frame may lie anywhere in the block.
        for (int t = spoiltFrames == 1 ? random.nextInt(frameCount) : 0; t < frameCount && spoiltFrames > 0; t++) {
            values[t * Recipe.CHANNELS.size() + spoiltChannel] = spoiltValue;
            spoiltFrames--;
        }
        if (scheduler.nowNs() < offUntilNs) {
            return;
        }
        if (!announced) {
            announced = true;
            labelDue = scenario.labelled();
            stream++;
            network.send(encoder.start());
        }
        int number = counter++;
        if (blocksToLose > 0) {
            blocksToLose--;
            return;
        }
        ByteBuffer message = encoder.data(number, values, frameCount, markers(frameCount));
        Block block = new Block(frames, values, stream, numbering, scheduler.nowNs(), stoodStillNs, laid);
        network.sendBlock(message.duplicate(), otherLayout ? oracle::onOtherLayout : () -> oracle.onDelivered(block));
        if (repeatDue) {
            repeatDue = false;
            network.send(message);
            network.send(RdaClient.keepAlive(encoder));
        }
    }

    private List<Marker> markers(int frameCount) {
        List<Marker> markers = new ArrayList<>(labelDue ? List.of(SimulationLabel.MARKER) : List.of());
        labelDue = false;
        if (scenario.recipe().cuedByMarkers() && scheduler.nowNs() > nextCueNs) {
            nextCueNs += CUE_EVERY_NS;
            brain.moving = !brain.moving;
            String name = (scenario.has(Fault.CUES_NEVER_COME) ? "R  " : "S  ") + (brain.moving ? 1 : 2);
            markers.add(new Marker(random.nextInt(-3, frameCount), 1, "Stimulus", name));
        }
        return markers;
    }
}
