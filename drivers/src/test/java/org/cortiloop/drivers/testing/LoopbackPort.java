package org.cortiloop.drivers.testing;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import org.cortiloop.dsp.testing.Await;

/** A TCP port for a rig, with one streaming client at a time. */
public final class LoopbackPort implements AutoCloseable {
    private final ServerSocket listener = new ServerSocket(0, 8, InetAddress.getLoopbackAddress());
    private final Thread thread;
    private volatile Socket accepted;
    private volatile Socket client;
    private volatile boolean unplugged;

    /** Opens the conversation, and returns whether the client stays for a stream. */
    public interface Greeter {
        boolean greet(Socket client) throws IOException;
    }

    public LoopbackPort(Greeter greeter) throws IOException {
        thread = new Thread(() -> serve(greeter), "rig");
        thread.start();
    }

    public int port() {
        return listener.getLocalPort();
    }

    public boolean hasClient() {
        return client != null;
    }

    public synchronized void send(byte[] bytes) {
        Socket now = client;
        try {
            if (now != null) {
                now.getOutputStream().write(bytes);
            }
        } catch (IOException left) {
            // What nobody listens to is dropped.
        }
    }

    public void plug(boolean in) throws IOException {
        unplugged = !in;
        if (unplugged && accepted != null) {
            client = null;
            accepted.close();
        }
    }

    @Override
    public void close() throws IOException {
        listener.close();
        plug(false);
        Await.until("the rig's thread to end", () -> !thread.isAlive());
    }

    private void serve(Greeter greeter) {
        while (!listener.isClosed()) {
            try (Socket socket = listener.accept()) {
                accepted = socket;
                socket.setTcpNoDelay(true);
                synchronized (this) {
                    client = !unplugged && greeter.greet(socket) ? socket : null;
                }
                if (client != null) {
                    socket.getInputStream().readAllBytes();
                }
            } catch (IOException left) {
                // The next client is served.
            }
            client = null;
        }
    }
}
