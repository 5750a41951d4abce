package org.cortiloop.server.live;

import io.micrometer.core.instrument.MeterRegistry;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.cortiloop.drivers.amplifier.Amplifier;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.Tap;
import org.cortiloop.server.engine.protocol.AmplifierChoice;
import org.cortiloop.server.engine.protocol.Changeable;
import org.cortiloop.server.engine.protocol.LoopSettings;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.session.SessionFiles;
import org.cortiloop.server.engine.session.SessionInfo;
import org.cortiloop.server.engine.session.SessionLog;
import org.cortiloop.server.live.connector.ConnectorInput;
import org.cortiloop.server.live.host.Host;
import org.cortiloop.server.live.host.Receivers;
import org.cortiloop.server.live.stimulation.Stimulation;
import org.jspecify.annotations.Nullable;

/**
 * One live session, from the amplifier's first byte to the closed folder.
 *
 * <pre>
 * driver -> Inlet -> ring -> DecodeStage -> datagrams
 *                                 +-> ring -> Recorder -> session folder, figures, metrics, Tap
 * </pre>
 */
public final class LiveSession implements AutoCloseable {
    private static final long SUPERVISE_EVERY_NS = 50_000_000;

    private final SessionState state = new SessionState();
    private final Host host;
    private final Ring input;
    private final Ring journal;
    private final Protocol protocol;
    private final RunOptions options;
    private final Amplifier amplifier;
    private final Receivers receivers;
    private final @Nullable Stimulation stimulation;
    private final DecodeStage decodeStage;
    private final Dispatcher dispatcher;
    private final Inlet inlet;
    private final Recorder recorder;

    private @Nullable ConnectorInput connector;
    private boolean stimulatorClosed;
    private boolean closed;

    /**
     * Prepares everything but touches no device.
     *
     * @param amplifier as made from {@code choice}; the session closes it
     */
    public LiveSession(
            Protocol protocol, AmplifierChoice<?> choice, Amplifier amplifier, RunOptions options, MeterRegistry meters)
            throws IOException {
        this(Host.REAL, protocol, choice, amplifier, options, meters);
    }

    LiveSession(
            Host host,
            Protocol protocol,
            AmplifierChoice<?> choice,
            Amplifier amplifier,
            RunOptions options,
            MeterRegistry meters)
            throws IOException {
        this.host = host;
        this.protocol = protocol;
        this.options = options;
        this.amplifier = amplifier;
        Path folder = options.folder();
        if (folder != null) {
            SessionFiles.requireUnused(folder);
        }
        DeviceRecord device = new DeviceRecord(protocol.common().publish(), state);
        ScreenReports screens = new ScreenReports(host, this::submit);
        try {
            receivers = host.openReceivers(
                    Stream.concat(protocol.common().feedback().udp().stream(), options.moreTargets().stream())
                            .toList(),
                    screens);
        } catch (IOException | RuntimeException e) {
            device.close();
            throw e;
        }
        LoopSettings loop = protocol.common().loop();
        input = new Ring(host.ringSlots());
        journal = new Ring(host.ringSlots());
        stimulation = protocol.common().stimulation() == null
                ? null
                : new Stimulation(host, protocol, folder != null, new StimulationOwner());
        stimulation().ifPresent(guarded -> state.onEnd(ending -> guarded.bar(ending.reason())));

        decodeStage = new DecodeStage(
                host, state, input, journal, receivers, amplifier, screens, stimulation, loop.staleMs());
        dispatcher = new Dispatcher(host, loop.waiting(), decodeStage::drain);
        inlet = new Inlet(host, protocol, options, state, input, dispatcher, stimulation);
        String protocolYaml = protocol.toYaml(choice);
        recorder = new Recorder(
                host,
                protocol,
                journal,
                state,
                new LiveMetrics(meters, state, input, journal),
                device,
                stream -> folder == null
                        ? null
                        : new SessionLog.Destination(
                                folder, SessionInfo.of(protocol, stream, false), protocolYaml, protocol.models()));
    }

    public SessionState state() {
        return state;
    }

    /** Empty if the protocol has none. */
    public Optional<Stimulation> stimulation() {
        return Optional.ofNullable(stimulation);
    }

    /** How many blocks, steps and events the recorder has yet to take. */
    public long recorderBacklog() {
        return input.depth() + journal.depth();
    }

    /** How many events the loop has taken or given. Only the thread that decodes may ask. */
    public long eventCount() {
        return decodeStage.eventCount();
    }

    /** Gives the loop an operator's command, such as {@link Event#START}. Any thread may call it. */
    public void command(String type) {
        inlet.submit(Event.command(type));
    }

    /** Gives the loop an event of this moment. Any thread may call it. */
    public void submit(Event event) {
        inlet.submit(event);
    }

    /** Call it before {@link #run}. */
    public void attach(Tap tap) {
        recorder.attach(tap);
    }

    /** Null until the amplifier has told its channels. Other threads than the loop's may only prepare changes with it. */
    public @Nullable Changeable paradigm() {
        return recorder.paradigm();
    }

    /**
     * Connects, and returns when the session has ended and is closed. {@link SessionState#end} ends it from outside.
     *
     * @param operator hears of trouble, on the calling thread
     */
    public Ending run(Consumer<String> operator) {
        if (options.start()) {
            submit(Event.command(Event.START).from(options.sender()));
        }
        openConnector();
        openStimulator();
        Supervisor supervisor =
                new Supervisor(state, options, protocol.common().loop().giveUpS(), host.nowNs());
        if (state.ending() == null) {
            amplifier.start(inlet);
        }
        while (state.ending() == null) {
            host.pause(SUPERVISE_EVERY_NS);
            supervisor.check(host.nowNs());
            state.passOnWarnings(operator);
        }
        // A word on the stimulator must not wait for a disk that hangs.
        closeStimulator();
        state.passOnWarnings(operator);
        close();
        state.passOnWarnings(operator);
        return Objects.requireNonNull(state.ending());
    }

    /** For the thread that would call {@link #run}. */
    @Override
    public void close() {
        if (closed) {
            return;
        }
        closed = true;
        state.end(Ending.normal("The session was closed."));
        closeStimulator();
        try {
            amplifier.close();
        } catch (RuntimeException e) {
            state.end(Ending.failure("Closing the amplifier", e));
        }
        closeSocket(receivers::stopListening);
        if (connector != null) {
            closeSocket(connector::close);
        }
        dispatcher.signal();
        dispatcher.close();
        recorder.finish();
        decodeStage.close();
        closeSocket(receivers);
    }

    private void closeSocket(Closeable socket) {
        try {
            socket.close();
        } catch (IOException e) {
            state.warn("A UDP socket did not close: " + Words.reason(e) + ".");
        }
    }

    private void openConnector() {
        try {
            if (protocol.common().connector() != null && state.ending() == null) {
                connector = new ConnectorInput(protocol.common().connector(), stimulation != null, this::submit);
            }
        } catch (InputException e) {
            state.end(new Ending(Words.reason(e), e));
        }
    }

    private void openStimulator() {
        try {
            if (stimulation != null && state.ending() == null) {
                stimulation.open(amplifier);
            }
        } catch (IOException | RuntimeException e) {
            state.end(new Ending(Words.reason(e), e));
        }
    }

    private void closeStimulator() {
        try {
            if (stimulation != null && !stimulatorClosed) {
                stimulatorClosed = true;
                stimulation.close();
            }
        } catch (IOException | RuntimeException e) {
            // A warning as well, since an earlier fault would hide this ending.
            state.warn(Words.reason(e));
            state.end(new Ending(Words.reason(e), e));
        }
    }

    private final class StimulationOwner implements Stimulation.Owner {
        @Override
        public void onEvents() {
            dispatcher.signal();
        }

        @Override
        public void onWarning(String sentence) {
            state.warn(sentence);
        }

        @Override
        public void onFailure(Throwable cause) {
            Ending ending = Ending.failure("Watching the stimulator", cause);
            if (state.hasFailed()) {
                state.warn(ending.reason());
            }
            state.end(ending);
        }
    }
}
