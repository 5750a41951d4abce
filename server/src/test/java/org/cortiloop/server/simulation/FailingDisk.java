package org.cortiloop.server.simulation;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SplittableRandom;

/** A disk that can be slow, stall, fill up, or fail in the middle of a write. It writes to memory first, which is faster. */
final class FailingDisk implements SimulatedDisk.Behaviour {
    private static final long RESERVE_BYTES = 16L << 20;

    private final Scheduler scheduler;
    private final SplittableRandom random;
    private final Oracle oracle;
    private final Map<FileChannel, ByteArrayOutputStream> unsettled = new LinkedHashMap<>();
    private long slowUntilNs;
    private long stalledUntilNs;
    private long freeBytes = 1L << 40;
    private long callsUntilFailure = Long.MAX_VALUE;
    private boolean failsForGood;

    FailingDisk(Scheduler scheduler, SplittableRandom random, Oracle oracle) {
        this.scheduler = scheduler;
        this.random = random;
        this.oracle = oracle;
    }

    void slowDown(long ns) {
        slowUntilNs = scheduler.nowNs() + ns;
    }

    void stall(long ns) {
        stalledUntilNs = Math.max(stalledUntilNs, scheduler.nowNs() + ns);
    }

    /** Another program takes all but a few seconds' room. */
    void fill() {
        freeBytes = RESERVE_BYTES + random.nextInt(30_000);
    }

    void failAfter(int calls) {
        callsUntilFailure = calls;
        failsForGood = random.nextBoolean();
    }

    @Override
    public long freeBytes() {
        if (freeBytes <= RESERVE_BYTES) {
            oracle.mustFail("is full", "MB free");
        }
        return freeBytes;
    }

    @Override
    public void beforeCreateOrForce() throws IOException {
        takeTime();
        if (isFailing()) {
            throw new IOException("Input/output error");
        }
    }

    @Override
    public int write(Path file, FileChannel real, ByteBuffer bytes) throws IOException {
        takeTime();
        boolean failing = isFailing();
        byte[] taken =
                new byte[failing || random.nextInt(50) == 0 ? random.nextInt(bytes.remaining()) : bytes.remaining()];
        bytes.get(taken);
        unsettled.computeIfAbsent(real, any -> new ByteArrayOutputStream()).writeBytes(taken);
        freeBytes -= taken.length;
        if (failing) {
            throw new IOException("No space left on device");
        }
        return taken.length;
    }

    @Override
    public void settle() throws IOException {
        for (Map.Entry<FileChannel, ByteArrayOutputStream> file : unsettled.entrySet()) {
            file.getValue().writeTo(java.nio.channels.Channels.newOutputStream(file.getKey()));
        }
        unsettled.clear();
    }

    private boolean isFailing() {
        callsUntilFailure--;
        boolean failing = callsUntilFailure == 0 || (callsUntilFailure < 0 && failsForGood);
        if (failing) {
            oracle.onDiskError();
        }
        return failing;
    }

    private void takeTime() {
        long nowNs = scheduler.nowNs();
        long ns = Math.max(stalledUntilNs - nowNs, nowNs < slowUntilNs ? Scenario.someNs(random, 1, 60) : 0);
        if (ns > 0) {
            scheduler.pause(ns);
        }
    }
}
