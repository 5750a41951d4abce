package org.cortiloop.feedback.player;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cortiloop.feedback.udp.Reply;
import org.cortiloop.feedback.web.Peer;

/** The open copies of the patient's screen, and the few things that they may say. None is a command. */
public final class Screens {
    private static final Pattern READINESS = Pattern.compile("ready ([01]) ([01])");
    private static final Pattern DRAWN = Pattern.compile("drawn (\\d{1,18})");
    private static final Pattern PROBE = Pattern.compile("probe (\\d{1,12}(?:\\.\\d{1,3})?)");
    private static final Pattern FLASHED = Pattern.compile("flashed (\\d{1,18}) (-?\\d{1,15}(?:\\.\\d{1,3})?)");
    private static final int KEPT_STEPS = 256;

    private record Readiness(boolean audible, boolean visible) {}

    private final Map<Peer, Readiness> open = new ConcurrentHashMap<>();
    private final long[] seqs = new long[KEPT_STEPS];
    private final long[] arrivalsNs = new long[KEPT_STEPS];
    private final ServerLink server;

    Screens(ServerLink server) {
        this.server = server;
        Arrays.fill(seqs, -1);
    }

    /** Mirrors do not count. */
    public int count() {
        return open.size();
    }

    /** Whether screens are open, and each still waits for the click that lets it sound the cues. */
    public boolean areMuted() {
        return !open.isEmpty() && open.values().stream().noneMatch(Readiness::audible);
    }

    /** Whether screens are open, and each is minimised or behind another tab. */
    public boolean areHidden() {
        return !open.isEmpty() && open.values().stream().noneMatch(Readiness::visible);
    }

    void add(Peer screen) {
        open.put(screen, new Readiness(true, true));
        screen.onClose(() -> open.remove(screen));
        screen.onText(text -> hear(screen, text));
    }

    synchronized void noteArrival(long seq, long nowNs) {
        seqs[(int) (seq % KEPT_STEPS)] = seq;
        arrivalsNs[(int) (seq % KEPT_STEPS)] = nowNs;
    }

    private void hear(Peer screen, String text) {
        Matcher drawn = DRAWN.matcher(text);
        if (drawn.matches()) {
            long seq = Long.parseLong(drawn.group(1));
            long delayNs = takeDelayNs(seq);
            if (delayNs >= 0) {
                server.send(Reply.drawn(seq, Math.rint(delayNs / 1e4) / 100));
            }
            return;
        }
        Matcher probe = PROBE.matcher(text);
        if (probe.matches()) {
            screen.sendText(
                    ("{\"probe\":" + Double.parseDouble(probe.group(1)) + ",\"playerMs\":" + Reply.nowMs() + "}")
                            .getBytes(StandardCharsets.US_ASCII));
        }
        Matcher flashed = FLASHED.matcher(text);
        if (flashed.matches()) {
            server.reportFlash(Long.parseLong(flashed.group(1)), Double.parseDouble(flashed.group(2)));
        }
        Matcher ready = READINESS.matcher(text);
        if (ready.matches()) {
            open.replace(
                    screen,
                    new Readiness(ready.group(1).equals("1"), ready.group(2).equals("1")));
        }
    }

    /** Only the first report of a recent step counts, so that no page can flood the record. */
    private synchronized long takeDelayNs(long seq) {
        int slot = (int) (seq % KEPT_STEPS);
        if (seqs[slot] != seq) {
            return -1;
        }
        seqs[slot] = -1;
        return System.nanoTime() - arrivalsNs[slot];
    }
}
