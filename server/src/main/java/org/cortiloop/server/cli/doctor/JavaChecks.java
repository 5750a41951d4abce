package org.cortiloop.server.cli.doctor;

import java.io.File;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Set;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.lanes.Instructions;
import org.cortiloop.server.cli.doctor.Finding.Status;

/** The Java that runs this, and what it gets of the machine. */
final class JavaChecks {
    private static final Set<Integer> TESTED_RELEASES = Set.of(17, 25);
    private static final long LEAST_HEAP_MB = 400;
    private static final String USE_LAUNCHER =
            "Start Cortiloop through its launcher, which gives Java the right flags.";

    private JavaChecks() {}

    static List<Finding> all() {
        Runtime runtime = Runtime.getRuntime();
        return List.of(
                release(),
                vectors(
                        Instructions.best().bits(),
                        ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent()),
                collector(),
                cores(runtime.availableProcessors()),
                heap(runtime.maxMemory() >> 20),
                fileNames(System.getProperty("sun.jnu.encoding", "UTF-8")));
    }

    private static Finding release() {
        Runtime.Version version = Runtime.version();
        return Finding.ok(
                        "java",
                        version + " for " + System.getProperty("os.arch") + ", in " + System.getProperty("java.home"))
                .unless(
                        !TESTED_RELEASES.contains(version.feature()),
                        Status.NOTE,
                        "Cortiloop is tested on Java 17 and 25; set JAVA_HOME to one of those.");
    }

    static Finding vectors(int bits, boolean hasModule) {
        return Finding.ok(
                        "vectors",
                        bits == 0
                                ? "None: the scalar kernels give the same numbers, more slowly"
                                : bits + "-bit kernels")
                .unless(
                        bits == 0,
                        Status.WARNING,
                        hasModule
                                ? "Use a processor with SSE2, AVX or NEON, or see with 'cortiloop gate --protocol FILE' whether this one will do."
                                : USE_LAUNCHER);
    }

    private static Finding collector() {
        List<String> names = ManagementFactory.getGarbageCollectorMXBeans().stream()
                .map(GarbageCollectorMXBean::getName)
                .toList();
        boolean serial = names.contains("MarkSweepCompact");
        return Finding.ok("collector", serial ? "Serial" : Words.list(names))
                .unless(!serial, Status.NOTE, USE_LAUNCHER);
    }

    static Finding cores(int count) {
        return Finding.ok("cores", Integer.toString(count))
                .unless(
                        count < 2,
                        Status.WARNING,
                        "The recorder and the pages will compete with the loop; give this machine a second core.");
    }

    static Finding heap(long megabytes) {
        return Finding.ok("memory", "Java may use " + megabytes + " MB")
                .unless(
                        megabytes < LEAST_HEAP_MB,
                        Status.WARNING,
                        "Reports and training may run out of it; set JAVA_OPTS=-Xmx1g or more.");
    }

    private static Finding fileNames(String encoding) {
        // Windows passes file names as UTF-16, whatever this property says.
        return Finding.ok("file names", encoding)
                .unless(
                        File.separatorChar == '/' && !encoding.equals("UTF-8"),
                        Status.WARNING,
                        "Files and participants with letters beyond ASCII may fail; set LC_ALL=C.UTF-8, or another UTF-8 locale.");
    }
}
