package org.cortiloop.feedback.player;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cortiloop.feedback.web.Peer;

/** The open copies of the patient's screen, and the two things that they may say. Neither is a command. */
public final class Screens {
    private static final Pattern READINESS = Pattern.compile("ready ([01]) ([01])");
    private static final Pattern DRAWN = Pattern.compile("drawn (\\d{1,18})");
    private static final int KEPT_STEPS = 256;

    /** Hears when a screen has drawn a change, on the web server's thread. */
    public interface DrawListener {
        /** The delay runs from the arrival of the step's datagram to that of the screen's report. */
        void onDrawn(long seq, double delayMs);
    }

    private record Readiness(boolean audible, boolean visible) {}

    private final Map<Peer, Readiness> open = new ConcurrentHashMap<>();
    private final long[] seqs = new long[KEPT_STEPS];
    private final long[] arrivalsNs = new long[KEPT_STEPS];
    private volatile DrawListener listener = (seq, delayMs) -> {};

    Screens() {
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

    public void onDrawn(DrawListener next) {
        listener = next;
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
                listener.onDrawn(seq, Math.rint(delayNs / 1e4) / 100);
            }
            return;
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
