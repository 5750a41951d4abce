package org.cortiloop.server.live.stimulation;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/**
 * Not every wire can say that its signal is a recording, and another program may pass one on without the label. So whatever
 * emulates a device or serves a recording holds a lock on this machine, and a real stimulator will not arm meanwhile.
 */
public final class EmulatorNotice implements Closeable {
    private static final Path FILE = Path.of(
            System.getProperty("java.io.tmpdir"),
            "cortiloop-emulator-" + System.getProperty("user.name", "").replaceAll("\\W", "_") + ".lock");

    private final FileChannel file =
            FileChannel.open(FILE, StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE);

    private EmulatorNotice() throws IOException {}

    /** Announces a stand-in source until this is closed or the process ends. */
    public static EmulatorNotice post() throws IOException {
        EmulatorNotice notice = new EmulatorNotice();
        try {
            notice.file.lock(0, Long.MAX_VALUE, true);
        } catch (OverlappingFileLockException e) {
            // This process has announced one already.
        }
        return notice;
    }

    /** True, too, if that cannot be told. */
    static boolean isPosted() {
        try (EmulatorNotice probe = new EmulatorNotice();
                FileLock lock = probe.file.tryLock()) {
            return lock == null;
        } catch (IOException | OverlappingFileLockException e) {
            return true;
        }
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
