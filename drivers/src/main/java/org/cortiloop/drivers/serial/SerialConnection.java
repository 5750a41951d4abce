package org.cortiloop.drivers.serial;

import com.fazecast.jSerialComm.SerialPort;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.Optional;
import org.cortiloop.drivers.amplifier.Connection;
import org.cortiloop.drivers.amplifier.Feed;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.jspecify.annotations.Nullable;

/**
 * A device on a serial port with 8 data bits, no parity and 1 stop bit. A subclass supplies the conversation; this
 * opens and closes the port, explains failures, and keeps the bytes of an unfinished packet.
 */
public abstract class SerialConnection implements Connection {
    private static final int READ_TIMEOUT_MS = 100;
    private static final int WRITE_TIMEOUT_MS = 1000;
    private static final int BUFFER_BYTES = 64 << 10;

    private final String portName;
    private final int baud;
    private final ByteBuffer bytes = ByteBuffer.allocate(BUFFER_BYTES);
    private @Nullable SerialPort port;

    protected SerialConnection(String portName, int baud) {
        this.portName = portName;
        this.baud = baud;
    }

    /** Greets the device and makes it stream, with {@link #send} and {@link #receiveUntil}. */
    protected abstract StreamInfo start(Feed feed) throws IOException;

    /** Takes all whole packets from the buffer. What it leaves comes again, with more behind it, up to 64 KiB. */
    protected abstract void decode(ByteBuffer received, long arrivalNs, Feed feed) throws IOException;

    /** Tells the device to stop. It is called even if the line is dead, and may then fail. */
    protected void stop() throws IOException {}

    protected final void send(byte... command) throws IOException {
        if (Objects.requireNonNull(port).writeBytes(command, command.length) != command.length) {
            throw lost();
        }
    }

    /** Returns the Latin-1 text up to and with the ending, or nothing if that has not come in time. */
    protected final Optional<String> receiveUntil(String ending, double timeoutMs) throws IOException {
        long endNs = System.nanoTime() + (long) (timeoutMs * 1e6);
        do {
            String text = new String(bytes.array(), 0, bytes.position(), StandardCharsets.ISO_8859_1);
            int at = text.indexOf(ending);
            if (at >= 0) {
                bytes.flip().position(at + ending.length()).compact();
                return Optional.of(text.substring(0, at + ending.length()));
            }
            receive();
        } while (endNs - System.nanoTime() > 0);
        return Optional.empty();
    }

    @Override
    public final void open(Feed feed) throws IOException {
        SerialPort found = SerialPorts.find(portName);
        found.setComPortParameters(baud, 8, SerialPort.ONE_STOP_BIT, SerialPort.NO_PARITY);
        found.setComPortTimeouts(SerialPort.TIMEOUT_READ_SEMI_BLOCKING, READ_TIMEOUT_MS, WRITE_TIMEOUT_MS);
        SerialPorts.open(found, portName);
        port = found;
        found.flushIOBuffers();
        feed.onStream(start(feed));
    }

    @Override
    public final void read(Feed feed) throws IOException {
        if (receive() > 0) {
            decode(bytes.flip(), System.nanoTime(), feed);
            bytes.compact();
        }
    }

    @Override
    public final void close() {
        if (port == null) {
            return;
        }
        try {
            stop();
            // Closing throws away what has not left yet.
            Thread.sleep(READ_TIMEOUT_MS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (IOException lineIsDead) {
            // Then there is no device left to stop.
        } finally {
            port.closePort();
        }
    }

    private int receive() throws IOException {
        if (!bytes.hasRemaining()) {
            throw new IOException(
                    "What the serial port " + portName + " sends is not this device's protocol; check amplifier.port.");
        }
        SerialPort open = Objects.requireNonNull(port);
        int count = open.readBytes(bytes.array(), bytes.remaining(), bytes.position());
        // A line that has hung up reads as empty, and only asking it tells.
        if (count < 0 || (count == 0 && open.bytesAvailable() < 0)) {
            throw lost();
        }
        bytes.position(bytes.position() + count);
        return count;
    }

    private IOException lost() {
        return new IOException("The serial port " + portName + " was lost; check the cable or the dongle.");
    }
}
