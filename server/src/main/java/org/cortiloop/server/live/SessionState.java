package org.cortiloop.server.live;

import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.cortiloop.drivers.amplifier.AmplifierStatus;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.session.Summary;
import org.jspecify.annotations.Nullable;

/** What the threads of a session tell each other and the operator. Any thread may call anything; nothing waits. */
public final class SessionState {
    private static final int KEPT_WARNINGS = 20;

    private final AtomicReference<@Nullable Ending> ending = new AtomicReference<>();
    private final Queue<String> unread = new ConcurrentLinkedQueue<>();
    private volatile List<String> warnings = List.of();
    private volatile AmplifierStatus amplifier =
            new AmplifierStatus(AmplifierStatus.State.CONNECTING, "Preparing the session.");
    private volatile Map<String, Double> impedancesKohm = Map.of();
    private volatile boolean stoppedInOrder;
    private volatile Consumer<Ending> onEnd = ending -> {};
    private volatile double diskSecondsLeft = Double.POSITIVE_INFINITY;
    private volatile @Nullable Progress progress;

    /** The latest figures, and the latest decision. */
    public record Progress(Summary summary, Decision decision) {}

    /** The first ending counts, unless a fault follows an orderly one: a session that lost data must not look sound. */
    public void end(Ending next) {
        ending.updateAndGet(first -> first == null || (first.fault() == null && next.fault() != null) ? next : first);
        onEnd.accept(next);
    }

    public @Nullable Ending ending() {
        return ending.get();
    }

    public AmplifierStatus amplifier() {
        return amplifier;
    }

    public Map<String, Double> impedancesKohm() {
        return impedancesKohm;
    }

    /** Null until the first frames have come. */
    public @Nullable Progress progress() {
        return progress;
    }

    /** The last few, oldest first. */
    public List<String> warnings() {
        return warnings;
    }

    /** How much longer the disk has room for this signal. */
    public double diskSecondsLeft() {
        return diskSecondsLeft;
    }

    void setDiskSecondsLeft(double seconds) {
        diskSecondsLeft = seconds;
    }

    /** Runs on whichever thread ends the session, at once. */
    void onEnd(Consumer<Ending> listener) {
        onEnd = listener;
    }

    boolean hasFailed() {
        Ending now = ending.get();
        return now != null && now.fault() != null;
    }

    void setAmplifier(AmplifierStatus status) {
        if (amplifier.state() == AmplifierStatus.State.STREAMING || status.state() == AmplifierStatus.State.STREAMING) {
            stoppedInOrder = status.state() == AmplifierStatus.State.IDLE;
        }
        amplifier = status;
    }

    /** Whether the last stream ended because the device said so, whatever became of the connection afterwards. */
    boolean stoppedInOrder() {
        return stoppedInOrder;
    }

    void setImpedances(Map<String, Double> kiloohms) {
        impedancesKohm = kiloohms;
    }

    void setProgress(Progress latest) {
        progress = latest;
    }

    void warn(String message) {
        unread.add(message);
    }

    /** Only the session's own thread calls this, so that a terminal that is slow to print holds up nothing else. */
    void passOnWarnings(Consumer<String> operator) {
        for (String message = unread.poll(); message != null; message = unread.poll()) {
            warnings = Stream.concat(
                            warnings.stream().skip(warnings.size() < KEPT_WARNINGS ? 0 : 1), Stream.of(message))
                    .toList();
            operator.accept(message);
        }
    }
}
