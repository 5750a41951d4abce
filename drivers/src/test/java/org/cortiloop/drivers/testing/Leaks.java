package org.cortiloop.drivers.testing;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.channels.DatagramChannel;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.cortiloop.dsp.testing.Await;

/** The threads, and on Linux the sockets and ports, that have appeared since this was made. */
public final class Leaks {
    /** Those that a library keeps for the whole process. */
    private static final Pattern SHARED_THREADS = Pattern.compile("JNA Cleaner|globalEventExecutor.*|process reaper.*");

    private final Set<Thread> threads = Thread.getAllStackTraces().keySet();
    private final List<String> handles = handles();

    public void awaitNone() {
        try {
            Await.until("threads and handles to go", () -> leaked().isEmpty());
        } catch (AssertionError e) {
            throw new AssertionError("Leaked: " + leaked(), e);
        }
    }

    private List<String> leaked() {
        List<String> leaked = new ArrayList<>(handles());
        handles.forEach(leaked::remove);
        Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> !threads.contains(thread)
                        && !SHARED_THREADS.matcher(thread.getName()).matches())
                .forEach(thread -> leaked.add(thread.getName()));
        return leaked;
    }

    private static List<String> handles() {
        openFirstSocket();
        List<String> found = new ArrayList<>();
        for (File link : Objects.requireNonNullElse(new File("/proc/self/fd").listFiles(), new File[0])) {
            try {
                found.add(Files.readSymbolicLink(link.toPath()).toString());
            } catch (IOException closedMeanwhile) {
                // So it is no leak.
            }
        }
        return found.stream()
                .filter(target -> target.matches("socket:.*|anon_inode:.*|/dev/(pts|ptmx|tty).*"))
                .toList();
    }

    /** The JDK keeps a socket of its own from the first time that one is closed. */
    private static void openFirstSocket() {
        try {
            DatagramChannel.open().close();
            new ServerSocket(0, 1, InetAddress.getLoopbackAddress()).close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
