package org.cortiloop.drivers.serial;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import com.sun.jna.Function;
import com.sun.jna.Memory;
import com.sun.jna.Platform;
import java.io.File;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.cortiloop.dsp.input.Words;

/** Finds serial ports, and explains one that will not open. */
public final class SerialPorts {
    private static final int POSIX_DENIED = 13;
    private static final Set<Integer> POSIX_BUSY = Set.of(11, 16, 35);
    private static final Set<Integer> WINDOWS_BUSY = Set.of(5, 32);
    private static final int NOT_FOUND = 2;
    private static final int SIGHUP = 1;
    /** More than any system's {@code struct sigaction}. */
    private static final int SIGACTION_BYTES = 512;

    static {
        // jSerialComm makes the process ignore SIGHUP as it loads, so a session would outlive its terminal, and the
        // stimulator's bridge would not.
        if (!Platform.isWindows()) {
            Function sigaction = Function.getFunction(Platform.C_LIBRARY_NAME, "sigaction");
            try (Memory handler = new Memory(SIGACTION_BYTES)) {
                int status = sigaction.invokeInt(new Object[] {SIGHUP, null, handler});
                SerialPort.getVersion();
                if (status == 0) {
                    sigaction.invokeInt(new Object[] {SIGHUP, handler, null});
                }
            }
        }
    }

    /**
     * One port of this machine.
     *
     * @param name as a protocol writes it
     */
    public record Port(String name, String description) {}

    private SerialPorts() {}

    /** jSerialComm closes every port as the JVM ends, racing ordinary hooks. It waits for this one, which cannot be removed. */
    public static void addShutdownHook(Thread hook) {
        SerialPort.addShutdownHook(hook);
    }

    /** Opens none of them. */
    public static List<Port> list() {
        return Arrays.stream(SerialPort.getCommPorts())
                .map(port -> new Port(
                        Platform.isWindows() ? port.getSystemPortName() : port.getSystemPortPath(),
                        port.getDescriptivePortName()))
                .sorted(Comparator.comparing(Port::name))
                .toList();
    }

    /** Opens the port for a moment, and returns why that failed. For ports that a vendor's library opens itself. */
    public static Optional<String> diagnose(String name) {
        try {
            SerialPort port = find(name);
            port.disablePortConfiguration();
            open(port, name);
            port.closePort();
            return Optional.empty();
        } catch (IOException e) {
            return Optional.of(Words.reason(e));
        }
    }

    /** Does not open it. Throws with a sentence for the operator. */
    public static SerialPort find(String name) throws IOException {
        // Given a path that does not exist, jSerialComm would try its last part under /dev: another device.
        if (name.isBlank() || (name.startsWith("/") && !new File(name).exists())) {
            throw new IOException(missing(name));
        }
        try {
            return SerialPort.getCommPort(name);
        } catch (SerialPortInvalidPortException e) {
            throw new IOException(missing(name), e);
        }
    }

    /** Throws with a sentence for the operator. */
    public static void open(SerialPort port, String name) throws IOException {
        if (port.openPort(0)) {
            return;
        }
        int code = port.getLastErrorCode();
        // jSerialComm gives the same code for a port that this process has open already.
        if (code == NOT_FOUND
                && list().stream().noneMatch(known -> known.name().equalsIgnoreCase(name))
                && !new File(name).exists()) {
            throw new IOException(missing(name));
        }
        String trouble = "cannot be opened (system error " + code
                + "); check that it is a serial port, and that the device is on and paired.";
        if (code == NOT_FOUND || (Platform.isWindows() ? WINDOWS_BUSY : POSIX_BUSY).contains(code)) {
            trouble = "is held by another program; close that one, such as the vendor's own.";
        } else if (!Platform.isWindows() && code == POSIX_DENIED) {
            trouble = "may not be opened by this user; join its group (usually dialout) and log in again.";
        }
        throw new IOException("The serial port " + name + " " + trouble);
    }

    private static String missing(String name) {
        List<String> names = list().stream().map(Port::name).toList();
        return "There is no serial port '" + name + "'; plug in or pair the device, or set amplifier.port ("
                + (names.isEmpty() ? "this machine has no ports" : "this machine has " + Words.list(names)) + ").";
    }
}
