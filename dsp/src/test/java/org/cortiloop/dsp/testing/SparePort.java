package org.cortiloop.dsp.testing;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * A loopback port that must be named before it is bound, or that must stay free once closed. One that the system picked
 * could be given to any other socket meanwhile, so these lie below that range, in a block for each process.
 */
public final class SparePort {
    private static final int FIRST = 10_000, BLOCK = 10, BLOCKS = 600;
    private static final AtomicInteger NEXT =
            new AtomicInteger((int) (ProcessHandle.current().pid() % BLOCKS) * BLOCK);

    private SparePort() {}

    /** Free for both TCP and UDP. */
    public static int next() {
        for (int tried = 0; tried < BLOCK * BLOCKS; tried++) {
            int port = FIRST + NEXT.getAndIncrement() % (BLOCK * BLOCKS);
            if (isFree(port)) {
                return port;
            }
        }
        throw new AssertionError("No spare port is free");
    }

    private static boolean isFree(int port) {
        try {
            new ServerSocket(port, 1, InetAddress.getLoopbackAddress()).close();
            new DatagramSocket(port, InetAddress.getLoopbackAddress()).close();
            return true;
        } catch (IOException taken) {
            return false;
        }
    }
}
