package org.cortiloop.server.console.bedside;

import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.cortiloop.drivers.amplifier.Amplifier;
import org.cortiloop.drivers.threads.Threads;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.feedback.player.Player;
import org.cortiloop.feedback.player.PlayerSettings;
import org.cortiloop.feedback.udp.UdpTarget;
import org.cortiloop.server.analysis.report.Reports;
import org.cortiloop.server.console.scope.Scope;
import org.cortiloop.server.engine.core.Sender;
import org.cortiloop.server.engine.protocol.AmplifierChoice;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.session.Folders;
import org.cortiloop.server.engine.session.SessionFiles;
import org.cortiloop.server.live.Ending;
import org.cortiloop.server.live.LiveSession;
import org.cortiloop.server.live.RunOptions;
import org.cortiloop.server.live.SessionState;
import org.cortiloop.server.live.warmup.WarmUp;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Holds the patient's screen and at most one connection to an amplifier. Any thread may call it, and asking never waits. */
public final class Bedside implements AutoCloseable {
    /** Closing includes the session's report. */
    private static final long CLOSING_S = 25;

    private final boolean oneSession;
    private final Consumer<String> operator;
    private final Player player =
            Player.listen(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), PlayerSettings.defaults());
    private final Set<String> warmParadigms = ConcurrentHashMap.newKeySet();
    private volatile PrometheusMeterRegistry meters = newMeters();
    private volatile @Nullable Connection latest;
    private volatile @Nullable TrainingRun training;
    private boolean closed;

    /**
     * Touches no device yet.
     *
     * @param oneSession whether the command line has chosen the session, so that no other can be opened
     * @param operator hears of trouble
     */
    public Bedside(boolean oneSession, Consumer<String> operator) {
        this.oneSession = oneSession;
        this.operator = operator;
    }

    public boolean isForOneSession() {
        return oneSession;
    }

    public Player player() {
        return player;
    }

    /** Those of the latest session, in Prometheus's text format. */
    public String metrics() {
        return meters.scrape();
    }

    /** The preview or session, or the last session if nothing has followed it. */
    public @Nullable Connection latest() {
        return latest;
    }

    /** The preview or session that is open now. */
    public @Nullable Connection connection() {
        Connection now = latest;
        return now instanceof OpenSession session && session.isClosed() ? null : now;
    }

    /** Throws {@link NotNow} if none is open. */
    public OpenSession session() {
        if (latest instanceof OpenSession session && session.state().ending() == null) {
            return session;
        }
        throw new NotNow("No session is open; open one first.");
    }

    /** Throws {@link NotNow} during a run, where heavy work would delay the patient's feedback. */
    public void requireNoRun() {
        if (connection() instanceof OpenSession session && session.course().isRunning()) {
            throw new NotNow("This has to wait until the run has ended, since it could delay the patient's feedback.");
        }
    }

    /** After heavy work, so that what it left is not collected during a run. It pauses the loop, and so is left out in one. */
    public void collectGarbage() {
        if (connection() instanceof OpenSession session && !session.course().isRunning()) {
            System.gc();
        }
    }

    /** What an amplifier will send, if its preview or its settings tell. */
    public Optional<ChannelLayout> layoutOf(AmplifierChoice<?> choice) {
        Scope scope = latest instanceof Preview preview && preview.isOf(choice) ? preview.scope() : null;
        return scope == null ? choice.layout() : Optional.of(scope.stream().layout());
    }

    public synchronized void preview(AmplifierChoice<?> choice) {
        requireFree();
        Amplifier amplifier = choice.create();
        endPreview();
        Preview preview = new Preview(choice, amplifier);
        latest = preview;
        amplifier.start(preview);
    }

    public synchronized void endPreview() {
        if (latest instanceof Preview preview) {
            latest = null;
            preview.close();
        }
    }

    /** Opens a session that runs on a thread of its own until it is ended. The folder is null to record nothing, and is deleted if it stays empty. */
    public synchronized void launch(Protocol protocol, @Nullable Path folder, boolean start, Sender sender)
            throws IOException {
        requireNoTraining();
        requireFree();
        AmplifierChoice<?> choice = protocol.amplifier();
        OpenSession session = prepare(
                protocol, choice, choice.create(), new RunOptions(folder, start, null, false, List.of(), sender));
        Threads.startDaemon("session", () -> operator.accept(run(session).reason() + sealOf(session)));
    }

    /** Makes a session the current one, with the patient's screen among its targets. {@link #run} must follow. */
    public synchronized OpenSession prepare(
            Protocol protocol, AmplifierChoice<?> choice, Amplifier amplifier, RunOptions options) throws IOException {
        player.show(protocol.common().feedback().player());
        PrometheusMeterRegistry fresh = newMeters();
        OpenSession session = new OpenSession(
                protocol, choice, amplifier, options.withTarget(UdpTarget.json(player.udpAddress())), fresh);
        endPreview();
        SessionGauges.register(fresh, session);
        meters = fresh;
        latest = session;
        return session;
    }

    /** Warms the loop up, once for each paradigm and model, and returns when the session has ended and is closed. */
    public Ending run(OpenSession session) {
        Protocol protocol = session.protocol();
        SessionState state = session.state();
        try (LiveSession live = session.live()) {
            String paradigm = protocol.paradigmType().name() + protocol.models().values();
            if (protocol.common().loop().warmUp() && !warmParadigms.contains(paradigm)) {
                WarmUp.run(protocol, session.choice().driver(), () -> state.ending() != null);
                if (state.ending() == null) {
                    warmParadigms.add(paradigm);
                }
            } else if (!oneSession) {
                // What earlier sessions and analyses left must not be collected during this one.
                System.gc();
            }
            live.run(operator);
            Path folder = session.folder();
            if (folder != null && SessionFiles.isSession(folder)) {
                Reports.writeInto(folder, operator);
            }
        } catch (IOException | RuntimeException e) {
            LoggerFactory.getLogger(Bedside.class).info("A session failed", e);
            state.end(Ending.failure("Running the session", e));
        } finally {
            if (!oneSession) {
                Folders.deleteIfEmpty(session.folder());
            }
            player.standBy();
            session.markClosed();
        }
        return Objects.requireNonNull(state.ending());
    }

    /** Begins to train a model. That takes every core, so it never overlaps a session. */
    public synchronized void train(ModelShelf shelf, String participant, String kind, List<String> sessions)
            throws IOException {
        requireFree();
        requireNoTraining();
        TrainingRun run = new TrainingRun(shelf.order(participant, kind, sessions));
        training = run;
        run.start(shelf);
    }

    /** The latest, whether it has ended or not. */
    public @Nullable TrainingRun training() {
        return training;
    }

    /** Changes settings between runs. Keys may be dotted, and null stands for a key's default. */
    public void change(Map<String, @Nullable Object> settings, Sender sender) {
        OpenSession session = session();
        PlayerSettings before = session.protocol().common().feedback().player();
        session.change(settings, sender);
        PlayerSettings after = session.protocol().common().feedback().player();
        if (!after.equals(before)) {
            player.show(after);
        }
    }

    /** Ends the session, and returns whether all of it is on the disk by now. */
    public boolean endSession(Sender sender) {
        OpenSession session = session();
        session.end(sender);
        return !oneSession && session.awaitClosed(CLOSING_S);
    }

    @Override
    public synchronized void close() {
        closed = true;
        endPreview();
        if (latest instanceof OpenSession session && !session.isClosed()) {
            session.end(Sender.commandLine());
            if (oneSession) {
                session.live().close();
            } else {
                session.awaitClosed(CLOSING_S);
            }
        }
        player.close();
    }

    /** Throws {@link NotNow} unless a preview or session could be opened. */
    public synchronized void requireFree() {
        if (oneSession || closed) {
            throw new NotNow("This Cortiloop was started for one session; start 'cortiloop' alone to set up others.");
        }
        if (connection() instanceof OpenSession) {
            throw new NotNow("A session is open; end it first.");
        }
    }

    private static String sealOf(OpenSession session) {
        SessionState.Progress last = session.state().progress();
        return last == null || last.summary().seal() == null
                ? ""
                : " Its seal is " + last.summary().seal() + ".";
    }

    private void requireNoTraining() {
        TrainingRun run = training;
        if (run != null && run.state().running()) {
            throw new NotNow("A decoder is being trained; wait for it, or cancel it under Decoders.");
        }
    }

    private static PrometheusMeterRegistry newMeters() {
        PrometheusMeterRegistry meters = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
        new JvmMemoryMetrics().bindTo(meters);
        return meters;
    }
}
