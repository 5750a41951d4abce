package org.cortiloop.drivers.gusbamp;

import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import java.io.IOException;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.cortiloop.drivers.gusbamp.WindowsDll.Kernel;

/**
 * One read that Windows completes in the background, into memory that JNA neither moves nor synchronises.
 *
 * <pre>
 * OVERLAPPED | status, a pointer wide | bytes, a pointer wide | offset u64 | event handle |
 * </pre>
 */
final class OverlappedRead {
    static final int PENDING = -1;
    static final int FAILED = -2;

    private static final int EVENT_AT = 2 * Native.POINTER_SIZE + Long.BYTES;
    private static final int STATUS_PENDING = 0x103;
    private static final int WAIT_SIGNALLED = 0, WAIT_TIMEOUT = 0x102;
    private static final long RELEASE_PATIENCE_NS = 1_000_000_000;
    /** The kernel may yet write to these, so they are never freed. */
    private static final Queue<OverlappedRead> ABANDONED = new ConcurrentLinkedQueue<>();

    private final Pointer handle;
    private final Pointer event;
    private final Memory buffer;
    private final Memory overlapped = new Memory(EVENT_AT + Native.POINTER_SIZE);
    private final Memory transferred = new Memory(Integer.BYTES);
    private boolean seenPending;

    OverlappedRead(Pointer handle, int bytes) throws IOException {
        Pointer made = Kernel.createEventW(null, 0, 0, null);
        if (made == null) {
            throw new IOException("Windows has no event handle to spare for the g.USBamp; close other programs.");
        }
        this.handle = handle;
        event = made;
        buffer = new Memory(bytes);
    }

    boolean queue() {
        overlapped.clear();
        overlapped.setPointer(EVENT_AT, event);
        boolean queued = WindowsDll.getData(handle, buffer, (int) buffer.size(), overlapped) != 0;
        seenPending = queued && overlapped.getInt(0) == STATUS_PENDING;
        return queued;
    }

    /** Returns the bytes that came, {@link #PENDING} or {@link #FAILED}. */
    int await(int milliseconds) {
        int waited = Kernel.waitForSingleObject(event, milliseconds);
        if (waited == WAIT_TIMEOUT) {
            return PENDING;
        }
        return waited == WAIT_SIGNALLED && Kernel.getOverlappedResult(handle, overlapped, transferred, 0) != 0
                ? transferred.getInt(0)
                : FAILED;
    }

    /** Whether a read that had to wait has ended. This is Windows' own test, which leaves the event alone. */
    boolean hasFilled() {
        return seenPending && overlapped.getInt(0) != STATUS_PENDING;
    }

    private boolean isComplete() {
        return !seenPending || hasFilled();
    }

    /** The floats need not be aligned. */
    void copy(int offsetBytes, float[] values, int count) {
        buffer.read(offsetBytes, values, 0, count);
    }

    /** For when the device is closed, which cancels what is queued. */
    static void release(List<OverlappedRead> reads) {
        long endNs = System.nanoTime() + RELEASE_PATIENCE_NS;
        for (OverlappedRead read : reads) {
            while (!read.isComplete() && endNs - System.nanoTime() > 0) {
                LockSupport.parkNanos(1_000_000);
            }
            if (read.isComplete()) {
                Kernel.closeHandle(read.event);
                Stream.of(read.buffer, read.overlapped, read.transferred).forEach(Memory::close);
            } else {
                ABANDONED.add(read);
            }
        }
    }
}
