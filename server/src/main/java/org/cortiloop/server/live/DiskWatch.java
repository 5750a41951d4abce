package org.cortiloop.server.live;

import java.io.IOException;
import java.nio.file.Path;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.server.engine.session.DiskSpace;
import org.cortiloop.server.engine.session.SessionLog;
import org.cortiloop.server.live.host.Host;

/** Forces a session to the disk twice a second, on a thread of its own since that can take long, and watches the room left. */
final class DiskWatch {
    private static final long PERIOD_NS = 500_000_000, POLL_NS = 50_000_000;
    private static final double WARN_BELOW_S = 600;

    private final SessionLog log;
    private final Path folder;
    private final ChannelLayout layout;
    private final SessionState state;
    private final Host host;
    private final Host.Chore thread;
    private long dueNs;
    private boolean warned;
    private volatile boolean stopped;

    DiskWatch(Host host, SessionLog log, Path folder, ChannelLayout layout, SessionState state) {
        this.log = log;
        this.folder = folder;
        this.layout = layout;
        this.state = state;
        this.host = host;
        dueNs = host.nowNs();
        thread = host.repeat("disk-watch", POLL_NS, this::watch);
    }

    void stop() {
        stopped = true;
        thread.join();
    }

    private boolean watch() {
        try {
            long nowNs = host.nowNs();
            if (!stopped && nowNs - dueNs >= 0) {
                dueNs = nowNs + PERIOD_NS - POLL_NS;
                log.force();
                checkRoom();
            }
            return !stopped;
        } catch (IOException | RuntimeException e) {
            state.end(Ending.failure("Writing the session", e));
            return false;
        }
    }

    private void checkRoom() {
        double secondsLeft = DiskSpace.secondsLeft(folder, layout);
        state.setDiskSecondsLeft(secondsLeft);
        if (secondsLeft < 1) {
            state.end(Ending.failure("The disk of " + folder
                    + " is full, so the session was stopped; all up to here is saved. Make room before the next one."));
        } else if (secondsLeft < WARN_BELOW_S && !warned) {
            warned = true;
            state.warn("The disk has room for only " + Math.round(secondsLeft)
                    + " s more of this session; make room now.");
        }
    }
}
