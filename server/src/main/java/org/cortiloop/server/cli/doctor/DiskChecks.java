package org.cortiloop.server.cli.doctor;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.server.cli.doctor.Finding.Status;
import org.cortiloop.server.engine.session.DiskSpace;

/** Whether the data folder can take a session of 96 channels at 1 kHz. It leaves nothing behind. */
final class DiskChecks {
    private static final ChannelLayout BEDSIDE = ChannelLayout.ofVoltages(
            IntStream.rangeClosed(1, 96).mapToObj(i -> "G" + i).toList(), 1000);
    private static final double LEAST_ROOM_H = 2;
    private static final int WRITES = 5;

    /** A session forces its files twice a second. */
    private static final double WRITE_PERIOD_MS = 500;

    private DiskChecks() {}

    static List<Finding> of(Path data) {
        Path folder = data.toAbsolutePath().normalize().resolve("sessions");
        Path existing = Stream.iterate(folder, Objects::nonNull, Path::getParent)
                .filter(Files::exists)
                .findFirst()
                .orElse(folder);
        try {
            return List.of(room(folder, DiskSpace.secondsLeft(folder, BEDSIDE)), speed(slowestWriteMs(existing)));
        } catch (IOException e) {
            return List.of(new Finding(
                    "disk",
                    Status.PROBLEM,
                    "Nothing can be written in " + existing + ": " + Words.reason(e),
                    "Work in a folder of your own, or name one with --data."));
        }
    }

    static Finding room(Path folder, double seconds) {
        double hours = Math.max(0, seconds / 3600);
        String remedy = "Make room, or choose another disk with --data.";
        return Finding.ok(
                        "disk",
                        String.format(Locale.ROOT, "%s has room for %.1f hours of 96 channels at 1 kHz", folder, hours))
                .unless(hours < LEAST_ROOM_H, seconds < 60 ? Status.PROBLEM : Status.WARNING, remedy);
    }

    static Finding speed(double slowestMs) {
        return Finding.ok(
                        "disk speed",
                        String.format(
                                Locale.ROOT,
                                "Half a second of that signal is saved within %.0f ms",
                                Math.ceil(slowestMs)))
                .unless(
                        slowestMs > WRITE_PERIOD_MS,
                        Status.WARNING,
                        "Record to a local disk that nothing else keeps busy, or raise loop.bufferS.");
    }

    private static double slowestWriteMs(Path folder) throws IOException {
        int frames = (int) (BEDSIDE.rateHz() * WRITE_PERIOD_MS / 1000);
        byte[] block = new byte[frames * BEDSIDE.count() * Float.BYTES];
        // A file system that compresses would make light of zeros.
        new SplittableRandom(1).nextBytes(block);
        Path file = Files.createTempFile(folder, ".doctor", null);
        long slowestNs = 0;
        try (FileChannel out = FileChannel.open(file, StandardOpenOption.WRITE)) {
            for (int i = 0; i < WRITES; i++) {
                long startNs = System.nanoTime();
                out.write(ByteBuffer.wrap(block));
                out.force(false);
                slowestNs = Math.max(slowestNs, System.nanoTime() - startNs);
            }
        } finally {
            Files.delete(file);
        }
        return (double) slowestNs / 1e6;
    }
}
