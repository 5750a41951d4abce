package org.cortiloop.drivers.rda;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.cortiloop.drivers.amplifier.Emulator;
import org.cortiloop.drivers.amplifier.EmulatorOptions;
import org.cortiloop.drivers.amplifier.SignalSource;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;

/** Listens on loopback as Recorder would, and plays each client its own signal from the beginning. */
final class RdaEmulator implements Emulator<RdaDriver.Settings> {
    private static final int MAX_CLIENTS = 16;
    private static final System.Logger LOG = System.getLogger(RdaEmulator.class.getName());

    private final Supplier<SignalSource> sources;
    private final EmulatorOptions options;
    private final Set<RdaQuirk> quirks;
    private final ServerSocket listener;
    private final Thread acceptor;
    private final Map<Socket, Thread> clients = new ConcurrentHashMap<>();

    RdaEmulator(Supplier<SignalSource> sources, EmulatorOptions options) {
        this.sources = sources;
        this.options = options;
        quirks = RdaQuirk.parse(options.quirks());
        int port = Objects.requireNonNullElse(
                options.port(), quirks.contains(RdaQuirk.INT16) ? RdaWire.INT16_PORT : RdaWire.FLOAT_PORT);
        if (port == RdaWire.INT16_PORT) {
            quirks.add(RdaQuirk.INT16);
        }
        try {
            listener = new ServerSocket(port, MAX_CLIENTS, InetAddress.getLoopbackAddress());
        } catch (IOException e) {
            throw new InputException(
                    "The emulator cannot listen on port " + port + " (" + Words.reason(e)
                            + "); choose another with --port.",
                    e);
        }
        acceptor = daemon(this::accept);
        acceptor.start();
    }

    @Override
    public String address() {
        return settings().host() + ":" + settings().port();
    }

    @Override
    public RdaDriver.Settings settings() {
        return RdaDriver.Settings.loopback(listener.getLocalPort());
    }

    @Override
    public void close() {
        try {
            listener.close();
            acceptor.join();
            for (Map.Entry<Socket, Thread> client : Map.copyOf(clients).entrySet()) {
                client.getKey().close();
                client.getValue().interrupt();
                client.getValue().join();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void accept() {
        while (!listener.isClosed()) {
            try {
                Socket socket = listener.accept();
                if (clients.size() < MAX_CLIENTS) {
                    Thread thread = daemon(() -> serve(socket));
                    clients.put(socket, thread);
                    thread.start();
                } else {
                    socket.close();
                }
            } catch (IOException e) {
                LOG.log(System.Logger.Level.DEBUG, "No client was accepted", e);
            }
        }
    }

    private void serve(Socket socket) {
        try (socket;
                SignalSource source = sources.get()) {
            socket.setTcpNoDelay(true);
            new RdaPlayback(source, socket.getOutputStream(), quirks).play(options.blockMs(), options.speed());
        } catch (IOException | UncheckedIOException | InterruptedException e) {
            LOG.log(System.Logger.Level.DEBUG, "The client has left", e);
        } catch (InputException e) {
            LOG.log(System.Logger.Level.WARNING, e.getMessage());
        } finally {
            clients.remove(socket);
        }
    }

    private static Thread daemon(Runnable task) {
        Thread thread = new Thread(task, "rda-emulator");
        thread.setDaemon(true);
        return thread;
    }
}
