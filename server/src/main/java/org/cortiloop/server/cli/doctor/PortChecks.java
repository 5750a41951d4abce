package org.cortiloop.server.cli.doctor;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import org.cortiloop.drivers.serial.SerialPorts;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.server.cli.doctor.Finding.Status;

/** The console's port and the serial ports. No serial port is opened, since that can reset a device. */
final class PortChecks {
    private PortChecks() {}

    static Finding console(int port) {
        try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
            return Finding.ok("console port", socket.getLocalPort() + " is free");
        } catch (IOException e) {
            return new Finding(
                    "console port",
                    Status.WARNING,
                    port + " cannot be used: " + Words.reason(e),
                    "If Cortiloop is running already, open its console. Otherwise choose another port with --port.");
        }
    }

    static Finding serial() {
        try {
            List<String> names =
                    SerialPorts.list().stream().map(SerialPorts.Port::name).toList();
            return serial(
                    names,
                    name -> !name.startsWith("/")
                            || (Files.isReadable(Path.of(name)) && Files.isWritable(Path.of(name))));
        } catch (LinkageError e) {
            return DeviceChecks.cannotLoad("serial ports", e);
        }
    }

    static Finding serial(List<String> names, Predicate<String> mayOpen) {
        List<String> barred = names.stream().filter(mayOpen.negate()).toList();
        return Finding.ok("serial ports", names.isEmpty() ? "None" : Words.list(names))
                .unless(
                        names.isEmpty(),
                        Status.NOTE,
                        "For a serial amplifier, plug it in or pair it, install its cable's driver, and on Linux join the group dialout.")
                .unless(
                        !barred.isEmpty(),
                        Status.NOTE,
                        "To open " + String.join(" or ", barred)
                                + ", join its group (usually dialout) and log in again.");
    }
}
