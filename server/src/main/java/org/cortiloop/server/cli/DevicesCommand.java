package org.cortiloop.server.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import org.cortiloop.drivers.amplifier.AmplifierDriver;
import org.cortiloop.drivers.plugin.Plugins;
import org.cortiloop.drivers.serial.SerialPorts;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.server.engine.settings.SettingsReader;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;

@Command(name = "devices", description = "List the amplifier drivers and the serial ports, touching no device.")
final class DevicesCommand extends Subcommand {
    private record Driver(
            String name,
            String description,
            List<String> keys,
            @Nullable String missing) {
        static Driver of(AmplifierDriver<?> driver) {
            return new Driver(
                    driver.name(),
                    driver.description(),
                    SettingsReader.keysOf(driver.settingsType()),
                    driver.missing().orElse(null));
        }
    }

    @Override
    public Integer call() {

        List<Driver> drivers =
                AmplifierDriver.all().values().stream().map(Driver::of).toList();
        List<String> problems = new ArrayList<>(Plugins.warnings(AmplifierDriver.class));
        List<SerialPorts.Port> ports = List.of();
        try {
            ports = SerialPorts.list();
        } catch (LinkageError e) {
            String problem = "Serial ports cannot be used ("
                    + Words.reason(e).lines().findFirst().orElse("")
                    + "); check that the temporary folder is writable and may hold programs.";
            warn(problem);
            problems.add(problem);
        }

        StringJoiner text = new StringJoiner("\n").add("Drivers");
        for (Driver driver : drivers) {
            text.add(row(driver.name(), driver.description()));
            if (driver.missing() != null) {
                text.add(row("", "needs " + driver.missing()));
            }
        }
        text.add(ports.isEmpty() ? "No serial ports" : "Serial ports");
        ports.forEach(port -> text.add(row(port.name(), port.description())));
        result(new TreeMap<>(Map.of("drivers", drivers, "ports", ports, "problems", problems)), text.toString());
        return DONE;
    }

    private static String row(String name, String description) {
        return String.format(Locale.ROOT, "  %-14s %s", name, description).stripTrailing();
    }
}
