package org.cortiloop.drivers.stg;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.cortiloop.drivers.stimulator.Capabilities;
import org.cortiloop.drivers.stimulator.Stimulator;
import org.cortiloop.drivers.stimulator.StimulatorDriver;
import org.cortiloop.dsp.input.Setting;
import org.jspecify.annotations.Nullable;

/** The {@code stg4008} driver. */
public final class Stg4008Driver implements StimulatorDriver<Stg4008Driver.Settings> {
    /** The wider range. A unit's own may be a tenth of it, and is queried. */
    private static final Capabilities NOMINAL = new Capabilities(8, 16_000_000, 2000, 20);

    /**
     * The driver's keys.
     *
     * @param bridge the built {@code StgBridge.exe}; by default the one that {@code CORTILOOP_STG_BRIDGE} names
     * @param serialNumber needed only if several stimulators are plugged in
     * @param triggerPort a serial trigger box wired to trigger input 1; without it, pulses are fired by software
     * @param triggerByte what to write to raise the box's line; 0 lowers it
     */
    public record Settings(
            @Nullable Path bridge,
            @Nullable String serialNumber,
            @Nullable String triggerPort,

            @Setting(fallback = "115200", min = 300, max = 4_000_000)
            int triggerBaud,

            @Setting(fallback = "1", min = 1, max = 255) int triggerByte) {}

    @Override
    public String name() {
        return "stg4008";
    }

    @Override
    public Class<Settings> settingsType() {
        return Settings.class;
    }

    @Override
    public Capabilities nominal() {
        return NOMINAL;
    }

    @Override
    public Stimulator open(Settings settings, int output, Stimulator.Listener listener) throws IOException {
        return new Stg4008(settings, commandFor(settings, output), listener);
    }

    private static List<String> commandFor(Settings settings, int output) throws IOException {
        String named = settings.bridge() == null
                ? System.getenv("CORTILOOP_STG_BRIDGE")
                : settings.bridge().toString();
        if (named == null || !Files.isRegularFile(Path.of(named))) {
            throw new IOException(
                    "The STG4008 needs its bridge, and "
                            + (named == null ? "none is named" : "there is no file " + named)
                            + "; build StgBridge.exe on Windows as docs/stimulation.md says, and give its path as stimulation.stimulator.bridge.");
        }
        // The vendor's library runs on Windows alone; elsewhere Mono can only run the bridge against a stand-in.
        List<String> command = new ArrayList<>(File.separatorChar == '\\' ? List.of() : List.of("mono"));
        command.addAll(List.of(named, Integer.toString(output - 1)));
        if (settings.serialNumber() != null) {
            command.add(settings.serialNumber());
        }
        return command;
    }
}
