package org.cortiloop.drivers.stg;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.cortiloop.drivers.stimulator.Capabilities;
import org.cortiloop.drivers.stimulator.Stimulator;
import org.cortiloop.drivers.stimulator.SyncOutput;
import org.cortiloop.drivers.stimulator.Waveform;
import org.cortiloop.dsp.input.Words;
import org.jspecify.annotations.Nullable;

/** An STG4008 behind its bridge, fired by software or through a trigger box. */
final class Stg4008 implements Stimulator, SyncOutput {
    private static final long PING_EVERY_NS = 100_000_000;
    private static final long ANSWER_WITHIN_NS = 1_000_000_000;
    private static final long LONGEST_LAG_NS = 250_000_000;
    private static final long LOAD_WITHIN_S = 5;
    private static final long STOP_WITHIN_S = 2;
    private static final int RESCUE_ATTEMPTS = 3;
    private static final long RESCUE_AGAIN_WITHIN_NS = 2_000_000_000;

    private final List<String> command;
    private final BridgeProcess bridge;
    private final @Nullable TriggerBox box;
    private CompletableFuture<String> ping = CompletableFuture.completedFuture("");
    private CompletableFuture<String> firing = ping;
    private long pingNs = System.nanoTime();
    private @Nullable BridgeProcess emptiedBy;
    private volatile boolean closing;
    private volatile long syncUs;
    private volatile long lagNs;
    private volatile boolean late;
    /** Whether the device holds what this session's bridge has confirmed, and nothing has emptied it since. */
    private volatile boolean programmed;

    Stg4008(Stg4008Driver.Settings settings, List<String> command, Listener listener) throws IOException {
        this.command = command;
        bridge = new BridgeProcess(command, sentence -> {
            programmed = false;
            listener.onFault(sentence);
        });
        try {
            box = settings.triggerPort() == null
                    ? null
                    : new TriggerBox(settings.triggerPort(), settings.triggerBaud(), settings.triggerByte());
        } catch (IOException e) {
            bridge.quit();
            throw new IOException(Words.reason(e).replace("amplifier.port", "stimulation.stimulator.triggerPort"), e);
        }
        if (box != null) {
            box.beforeShutdown(() -> {
                try {
                    emptyAndClosePort();
                } catch (IOException e) {
                    listener.onFault(Words.reason(e));
                }
            });
        }
    }

    @Override
    public Capabilities capabilities() {
        return bridge.capabilities();
    }

    @Override
    public void holdSyncFor(long leastUs) {
        syncUs = leastUs;
    }

    @Override
    public void load(Waveform waveform) throws IOException {
        programmed = false;
        String steps = waveform.steps().stream()
                .map(step -> step.currentNa() + " " + step.durationUs())
                .collect(Collectors.joining(" "));
        BridgeProcess.await(bridge.send("sync " + syncUs), LOAD_WITHIN_S);
        BridgeProcess.await(bridge.send("load " + steps), LOAD_WITHIN_S);
        programmed = true;
    }

    @Override
    public void fire() throws IOException {
        // Commands that piled up behind a slow bridge would come out as a burst.
        if (!programmed || !firing.isDone()) {
            throw new IOException(
                    programmed
                            ? "The stimulator has not confirmed the last pulse."
                            : "The stimulator holds no program of this session.");
        }
        long sentNs = System.nanoTime();
        firing = bridge.send(box == null ? "fire" : "expect");
        if (box == null) {
            // Until it is confirmed, nobody knows how late it is.
            lagNs = LONGEST_LAG_NS;
            firing = firing.whenComplete((answer, failure) -> noteLag(System.nanoTime() - sentNs));
        } else {
            box.raise();
        }
    }

    @Override
    public long lastLagNs() {
        return lagNs;
    }

    @Override
    public void stop() throws IOException {
        programmed = false;
        if (!closing) {
            bridge.send("stop");
        }
    }

    @Override
    public void keepAlive() throws IOException {
        if (closing) {
            return;
        }
        if (box != null) {
            box.lowerIfDue();
        }
        if (late) {
            late = false;
            throw new IOException("The stimulator took " + lagNs / 1_000_000
                    + " ms to give the last pulse; check its USB connection and the computer's load.");
        }
        long sinceNs = System.nanoTime() - pingNs;
        if (ping.isDone() && sinceNs > PING_EVERY_NS) {
            pingNs += sinceNs;
            ping = bridge.send("ping");
        } else if (!ping.isDone() && sinceNs > ANSWER_WITHIN_NS) {
            throw new IOException("The stimulator's bridge does not answer; switch the stimulator off.");
        }
    }

    @Override
    public void close() throws IOException {
        quitQuietly(emptyAndClosePort());
    }

    /** Returns the bridge that has emptied the device. The session and the JVM's shutdown may both call it, in any order. */
    private synchronized BridgeProcess emptyAndClosePort() throws IOException {
        closing = true;
        if (emptiedBy == null) {
            try {
                BridgeProcess.await(bridge.sendLast("stop"), STOP_WITHIN_S);
                emptiedBy = bridge;
            } catch (IOException lost) {
                quitQuietly(bridge);
                emptiedBy = emptyByNewBridge();
            }
            if (box != null) {
                box.close();
            }
        }
        return emptiedBy;
    }

    /** A bridge empties the device as it starts. If none does, the trigger port must stay open. */
    private BridgeProcess emptyByNewBridge() throws IOException {
        long startNs = System.nanoTime();
        for (int attempt = 1; ; attempt++) {
            try {
                return new BridgeProcess(command, sentence -> {});
            } catch (IOException e) {
                // A second Ctrl-C ends a bridge that is still starting.
                if (attempt == RESCUE_ATTEMPTS || System.nanoTime() - startNs > RESCUE_AGAIN_WITHIN_NS) {
                    throw new IOException(
                            "The stimulator could not be emptied; switch it off before you unplug or close anything. "
                                    + Words.reason(e),
                            e);
                }
            }
        }
    }

    private void noteLag(long tookNs) {
        lagNs = tookNs;
        late = tookNs > LONGEST_LAG_NS;
    }

    private static void quitQuietly(BridgeProcess ending) {
        try {
            ending.quit();
        } catch (IOException brokenPipe) {
            // It has ended already.
        }
    }
}
