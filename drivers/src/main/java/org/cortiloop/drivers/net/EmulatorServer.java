package org.cortiloop.drivers.net;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.cortiloop.drivers.amplifier.Emulator;
import org.cortiloop.drivers.amplifier.SignalSource;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;

/** Listens on loopback for an emulator, and gives each client a thread and a signal of its own. */
public final class EmulatorServer<S extends Record> implements Emulator<S> {
    private static final int MAX_CLIENTS = 16;
    private static final System.Logger LOG = System.getLogger(EmulatorServer.class.getName());

    private final Supplier<SignalSource> sources;
    private final IntFunction<S> settingsFor;
    private final Conversation conversation;
    private final ServerSocket listener;
    private final Thread acceptor;
    private final Map<Socket, Thread> clients = new ConcurrentHashMap<>();

    /** Sends one signal to one client. The connection closes when it returns. */
    public interface Conversation {
        void hold(SignalSource source, Socket client) throws IOException, InterruptedException;
    }

    /** @param settingsFor gives the settings with which the driver reaches a port */
    public EmulatorServer(
            int port, Supplier<SignalSource> sources, IntFunction<S> settingsFor, Conversation conversation) {
        this.settingsFor = settingsFor;
        this.sources = sources;
        this.conversation = conversation;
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

    /** What each client will get. */
    public static StreamInfo streamOf(Supplier<SignalSource> sources) {
        try (SignalSource trial = sources.get()) {
            return trial.stream();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The constants that the names stand for, as in {@code other-channels} for {@code OTHER_CHANNELS}. */
    public static <Q extends Enum<Q>> Set<Q> quirks(Class<Q> type, Set<String> names, String emulator) {
        Map<String, Q> known = new LinkedHashMap<>();
        EnumSet.allOf(type)
                .forEach(
                        quirk -> known.put(quirk.name().toLowerCase(Locale.ROOT).replace('_', '-'), quirk));
        Set<Q> quirks = EnumSet.noneOf(type);
        for (String name : names) {
            Q quirk = known.get(name.toLowerCase(Locale.ROOT));
            if (quirk == null) {
                throw new InputException("The " + emulator + " emulator has no quirk '" + name + "'; it has "
                        + Words.list(known.keySet()) + ".");
            }
            quirks.add(quirk);
        }
        return quirks;
    }

    /** Writes in pieces of random size, as TCP may deliver them. */
    public static void writeInPieces(byte[] bytes, OutputStream client, Random random) throws IOException {
        for (int at = 0, count; at < bytes.length; at += count) {
            count = Math.min(bytes.length - at, 1 + random.nextInt(random.nextBoolean() ? 30 : 3000));
            client.write(bytes, at, count);
        }
    }

    @Override
    public String address() {
        return listener.getInetAddress().getHostAddress() + ":" + listener.getLocalPort();
    }

    @Override
    public S settings() {
        return settingsFor.apply(listener.getLocalPort());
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
            conversation.hold(source, socket);
        } catch (IOException | UncheckedIOException | InterruptedException e) {
            LOG.log(System.Logger.Level.DEBUG, "The client has left", e);
        } catch (InputException e) {
            LOG.log(System.Logger.Level.WARNING, e.getMessage());
        } finally {
            clients.remove(socket);
        }
    }

    private static Thread daemon(Runnable task) {
        Thread thread = new Thread(task, "emulator");
        thread.setDaemon(true);
        return thread;
    }
}
