package org.cortiloop.drivers.lsl;

import java.util.Comparator;
import java.util.PriorityQueue;
import org.cortiloop.drivers.amplifier.Feed;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.Marker;

/** Puts markers on the sample whose time stamp is nearest, whether they come before that sample or after it. */
final class MarkerPlacer {
    private static final double HISTORY_S = 10;
    private static final int MAX_WAITING = 10_000;

    private final double periodS;
    private final double[] history;
    private final PriorityQueue<Timed> waiting =
            new PriorityQueue<>(Comparator.comparingDouble(Timed::stampS).thenComparingLong(Timed::order));
    private long samples;
    private long markers;
    private boolean warned;

    private record Timed(double stampS, long order, String label) {}

    MarkerPlacer(double rateHz) {
        periodS = 1 / rateHz;
        history = new double[(int) Math.min(1 << 20, Math.ceil(HISTORY_S * rateHz) + 1)];
    }

    /** The stamp is on the signal's clock. */
    void onMarker(double stampS, String label, Feed feed) {
        double aheadS = samples == 0 ? 0 : stampS - stampBack(1);
        if (!Double.isFinite(stampS) || Math.abs(aheadS) > HISTORY_S || waiting.size() == MAX_WAITING) {
            drop(feed);
        } else {
            waiting.add(new Timed(stampS, markers++, label));
        }
    }

    /** Call before the sample is delivered. */
    void onSample(double stampS, Feed feed) {
        while (!waiting.isEmpty() && waiting.element().stampS() < stampS + periodS / 2) {
            Timed marker = waiting.remove();
            int back = 0;
            double nearestS = stampS;
            while (back < Math.min(samples, history.length) && stampBack(back + 1) > marker.stampS()) {
                nearestS = stampBack(++back);
            }
            if (back < Math.min(samples, history.length)) {
                back += marker.stampS() - stampBack(back + 1) < nearestS - marker.stampS() ? 1 : 0;
            } else if (nearestS - marker.stampS() > periodS) {
                // It is older than the signal, and has no sample.
                continue;
            }
            feed.onMarker(new Marker(-back, 1, "", marker.label()));
        }
        history[(int) (samples++ % history.length)] = stampS;
    }

    private double stampBack(int count) {
        return history[(int) ((samples - count) % history.length)];
    }

    private void drop(Feed feed) {
        if (!warned) {
            warned = true;
            feed.onWarning("LSL markers are being left out, since their time stamps lie more than "
                    + Words.number(HISTORY_S) + " s from the signal's; both programs must stamp with LSL's clock.");
        }
    }
}
