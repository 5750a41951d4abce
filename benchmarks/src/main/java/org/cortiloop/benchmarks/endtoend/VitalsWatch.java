package org.cortiloop.benchmarks.endtoend;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cortiloop.drivers.threads.Threads;
import org.cortiloop.dsp.input.Words;

/** Looks at the measured server from a thread of its own, at least once a minute, as a monitoring system would. */
final class VitalsWatch implements AutoCloseable {
    private static final long LONGEST_GAP_NS = 60_000_000_000L;
    private static final int TIMEOUT_MS = 5000;
    private static final Pattern CONSOLE = Pattern.compile("http://\\S+?:\\d+/");
    private static final Pattern DATA_AGE = Pattern.compile("(?m)^cortiloop_data_age_seconds_max (\\S+)");

    private final ChildJvm server;
    private final java.util.concurrent.FutureTask<List<Vitals>> looks;

    /** The stretches follow one another from now. */
    VitalsWatch(ChildJvm server, int stretches, long stretchNs) {
        this.server = server;
        long startNs = System.nanoTime();
        looks = new java.util.concurrent.FutureTask<>(() -> watch(startNs, stretches, stretchNs));
        Threads.startDaemon("vitals", looks);
    }

    /** Waits for the last stretch to end, and returns the vitals at the end of each. */
    List<Vitals> finish() throws IOException, InterruptedException {
        try {
            return looks.get();
        } catch (ExecutionException e) {
            throw new IOException(
                    "the measured server could not be watched: " + Words.reason(Objects.requireNonNull(e.getCause())),
                    e);
        }
    }

    @Override
    public void close() {
        looks.cancel(true);
    }

    private List<Vitals> watch(long startNs, int stretches, long stretchNs) throws IOException, InterruptedException {
        long looksEach = 1 + (stretchNs - 1) / LONGEST_GAP_NS;
        List<Vitals> found = new ArrayList<>();
        for (int stretch = 0; stretch < stretches; stretch++) {
            Vitals latest = null;
            for (long look = 1; look <= looksEach; look++) {
                TimeUnit.NANOSECONDS.sleep(
                        startNs + stretch * stretchNs + look * (stretchNs / looksEach) - System.nanoTime());
                latest = latest == null ? look() : look().after(latest);
            }
            found.add(Objects.requireNonNull(latest));
        }
        return found;
    }

    private Vitals look() throws IOException {
        return new Vitals(server.residentMb(), server.threads(), server.handles(), server.collections(), dataAgeMs());
    }

    private double dataAgeMs() throws IOException {
        Matcher console = CONSOLE.matcher(server.errors());
        if (!console.find()) {
            throw new IOException("it printed no address");
        }
        java.net.URLConnection metrics =
                URI.create(console.group() + "metrics").toURL().openConnection(java.net.Proxy.NO_PROXY);
        metrics.setConnectTimeout(TIMEOUT_MS);
        metrics.setReadTimeout(TIMEOUT_MS);
        try (InputStream in = metrics.getInputStream()) {
            Matcher age = DATA_AGE.matcher(new String(in.readAllBytes(), StandardCharsets.UTF_8));
            return age.find() ? 1000 * Double.parseDouble(age.group(1)) : Double.NaN;
        }
    }
}
