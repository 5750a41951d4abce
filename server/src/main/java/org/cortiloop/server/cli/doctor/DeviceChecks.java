package org.cortiloop.server.cli.doctor;

import com.sun.jna.Native;
import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.cortiloop.drivers.amplifier.AmplifierDriver;
import org.cortiloop.drivers.plugin.Plugins;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.server.cli.doctor.Finding.Status;
import org.jspecify.annotations.Nullable;

/** Plug-ins, and what each driver needs from its vendor. No vendor's library is loaded. */
final class DeviceChecks {
    private DeviceChecks() {}

    static List<Finding> all() {
        Map<String, AmplifierDriver<?>> installed = AmplifierDriver.all();
        Finding nativeCalls = nativeCalls();
        List<Finding> findings = new ArrayList<>(List.of(nativeCalls, drivers(installed.size()), PluginCheck.run()));
        if (nativeCalls.status() == Status.OK) {
            installed.values().stream().map(DeviceChecks::driver).forEach(findings::add);
        }
        findings.add(bridge(System.getenv("CORTILOOP_STG_BRIDGE")));
        return findings;
    }

    static Finding cannotLoad(String check, LinkageError failure) {
        return new Finding(
                check,
                Status.WARNING,
                "Its native code does not load: "
                        + Words.reason(failure).lines().findFirst().orElse(""),
                "It is unpacked into a temporary folder, which must be writable and may hold programs; name one with JAVA_OPTS=-Djava.io.tmpdir=DIR.");
    }

    private static Finding nativeCalls() {
        try {
            return Finding.ok(
                    "native calls", "Vendor libraries of " + Byte.SIZE * Native.POINTER_SIZE + " bits can be loaded");
        } catch (LinkageError e) {
            return cannotLoad("native calls", e);
        }
    }

    private static Finding drivers(int count) {
        List<String> warnings = Plugins.warnings(AmplifierDriver.class);
        return Finding.ok("drivers", count + " are installed")
                .unless(!warnings.isEmpty(), Status.WARNING, String.join(" ", warnings));
    }

    static Finding driver(AmplifierDriver<?> driver) {
        try {
            return driver.missing()
                    .map(lack -> new Finding(
                            driver.name(), Status.NOTE, "Not ready on this machine", "It needs " + lack + "."))
                    .orElseGet(() -> Finding.ok(driver.name(), "Lacks nothing"));
        } catch (LinkageError | RuntimeException e) {
            return new Finding(
                    driver.name(),
                    Status.WARNING,
                    "It failed when asked what it needs: " + Words.reason(e),
                    "If it is a plug-in, put the jars that it needs beside it, or rebuild it for this Cortiloop.");
        }
    }

    static Finding bridge(@Nullable String named) {
        String remedy =
                "To stimulate, build StgBridge.exe on Windows as docs/stimulation.md says, and name it in CORTILOOP_STG_BRIDGE or in the protocol.";
        if (named == null) {
            return new Finding("stg4008", Status.NOTE, "No bridge is named", remedy);
        }
        return new File(named).isFile()
                ? Finding.ok("stg4008", "The bridge is " + named)
                : new Finding("stg4008", Status.WARNING, "There is no bridge at " + named, remedy);
    }
}
