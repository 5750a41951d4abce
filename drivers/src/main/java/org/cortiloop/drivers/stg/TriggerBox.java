package org.cortiloop.drivers.stg;

import com.fazecast.jSerialComm.SerialPort;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.cortiloop.drivers.serial.SerialPorts;

/**
 * A serial box whose output lines follow the last byte written. Opening or closing its port can make an edge, so both may
 * happen only while the stimulator is empty. It never writes the 0xFF that some boxes rest at: that is an edge too.
 */
final class TriggerBox {
    /** Some boxes restart when their port opens, and their lines float meanwhile. */
    private static final long SETTLING_MS = 2000;

    private static final long HIGH_NS = 1_000_000;
    private static final int WRITE_TIMEOUT_MS = 20;
    private static final byte[] LOW = {0};
    private static final Map<TriggerBox, Runnable> BEFORE_SHUTDOWN = new ConcurrentHashMap<>();

    static {
        SerialPorts.addShutdownHook(new Thread(() -> BEFORE_SHUTDOWN.values().forEach(Runnable::run), "trigger-boxes"));
    }

    private final SerialPort port;
    private final byte[] high;
    private boolean closed;
    private boolean raised;
    private long raisedNs;

    TriggerBox(String name, int baud, int highByte) throws IOException {
        high = new byte[] {(byte) highByte};
        port = SerialPorts.find(name);
        port.setBaudRate(baud);
        port.setComPortTimeouts(SerialPort.TIMEOUT_WRITE_BLOCKING, 0, WRITE_TIMEOUT_MS);
        SerialPorts.open(port, name);
        try {
            Thread.sleep(SETTLING_MS);
            write(LOW);
        } catch (InterruptedException | IOException e) {
            port.closePort();
            throw new IOException("The trigger box at " + name + " could not be brought to rest.", e);
        }
    }

    /** If the JVM ends while the port is open, the port stays open until this has run. */
    void beforeShutdown(Runnable emptyStimulator) {
        BEFORE_SHUTDOWN.put(this, emptyStimulator);
    }

    synchronized void raise() throws IOException {
        if (raised) {
            write(LOW);
        }
        raised = true;
        raisedNs = System.nanoTime();
        write(high);
    }

    synchronized void lowerIfDue() throws IOException {
        if (raised && System.nanoTime() - raisedNs >= HIGH_NS) {
            write(LOW);
            raised = false;
        }
    }

    synchronized void close() {
        closed = true;
        raised = false;
        port.writeBytes(LOW, 1);
        port.closePort();
        BEFORE_SHUTDOWN.remove(this);
    }

    private void write(byte[] level) throws IOException {
        if (closed || port.writeBytes(level, 1) != 1) {
            throw new IOException("The trigger box takes no more bytes; check its cable.");
        }
    }
}
