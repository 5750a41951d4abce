package org.cortiloop.drivers.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.cortiloop.dsp.testing.Prerequisites;

/** A serial port with a test at its other end. Linux only. */
public final class PseudoTerminal implements AutoCloseable {
    private static final int READ_WRITE = 2, NO_CONTROL = 0x100, NO_BLOCKING = 0x800, CLOSE_ON_EXEC = 0x80000;
    private static final int NOBODY_THERE = 5;

    private final NativeLibrary libc;
    private final int master;
    private final Path link;
    private boolean closed;

    /** The port appears under this name, as a device's does under /dev/serial, until this is closed. */
    public PseudoTerminal(Path link) throws IOException {
        Prerequisites.require(Platform.isLinux(), "Linux");
        this.link = link;
        libc = NativeLibrary.getInstance("c");
        master = call("posix_openpt", READ_WRITE | NO_CONTROL | NO_BLOCKING | CLOSE_ON_EXEC);
        assertThat(call("grantpt", master) | call("unlockpt", master)).isZero();
        String name = libc.getFunction("ptsname").invokeString(new Object[] {master}, false);
        // Until the port has been opened once, it cannot be told from one that is open.
        call("close", call("open", name, READ_WRITE | NO_CONTROL));
        Files.createSymbolicLink(link, Path.of(name));
    }

    /** What the driver has written, without waiting; empty while nobody has the port open. */
    public synchronized Optional<byte[]> read() {
        byte[] bytes = new byte[256];
        int count = closed ? -1 : call("read", master, bytes, (long) bytes.length);
        return closed || (count < 0 && Native.getLastError() == NOBODY_THERE)
                ? Optional.empty()
                : Optional.of(Arrays.copyOf(bytes, Math.max(0, count)));
    }

    /** Waits for room, and gives up on a driver that has not read for some seconds. */
    public void write(byte[] bytes) {
        for (int at = 0, waits = 0; at < bytes.length && waits < 20_000; ) {
            int count;
            synchronized (this) {
                count = closed
                        ? bytes.length
                        : call("write", master, Arrays.copyOfRange(bytes, at, bytes.length), (long) bytes.length - at);
            }
            at += Math.max(0, count);
            if (count <= 0) {
                waits++;
                LockSupport.parkNanos(1_000_000);
            }
        }
    }

    @Override
    public synchronized void close() throws IOException {
        if (!closed) {
            closed = true;
            Files.delete(link);
            call("close", master);
        }
    }

    private int call(String function, Object... arguments) {
        return libc.getFunction(function).invokeInt(arguments);
    }
}
