package org.cortiloop.drivers.gusbamp;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.cortiloop.drivers.amplifier.AmplifierStatus;
import org.cortiloop.drivers.amplifier.AmplifierStatus.State;
import org.cortiloop.drivers.amplifier.Connection;
import org.cortiloop.drivers.amplifier.Feed;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.drivers.gusbamp.GusbampLibrary.Unit;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;

/**
 * A master and its slaves as one device. If one unit loses samples that the others keep, the channels of a frame no
 * longer belong together; the whole chain is then started afresh.
 */
final class GusbampChain implements Connection {
    private static final double BEFORE_MASTER_MS = 200;
    private static final int COUNTER_PERIOD = 1_000_000;
    private static final int MAX_TRIGGER_CODE = 255;
    private static final int MAX_SCANS_AT_ONCE = 512;

    private final GusbampLibrary library;
    private final GusbampSettings settings;
    private final List<Unit> units = new ArrayList<>();
    private final float[][] blocks;
    private final float[] frame;
    private final int[] counters;
    private boolean counting;

    GusbampChain(GusbampLibrary library, GusbampSettings settings) {
        this.library = library;
        this.settings = settings;
        blocks = new float[settings.unitCount()][MAX_SCANS_AT_ONCE * settings.scanLength(true)];
        frame = new float[settings.layout().count()];
        counters = new int[settings.unitCount()];
    }

    @Override
    public void open(Feed feed) throws IOException {
        List<String> attached = library.serials();
        List<String> serials = settings.serials().isEmpty() ? theOnly(attached) : settings.serials();
        for (String serial : serials) {
            units.add(library.open(serial, settings, units.isEmpty())
                    .orElseThrow(() -> new IOException("The g.USBamp " + serial
                            + " cannot be opened; switch it on, close other programs that use it, and check amplifier.serials ("
                            + (attached.isEmpty() ? "no unit is free" : "found: " + Words.list(attached)) + ").")));
        }
        if (settings.impedances()) {
            measureImpedances(feed);
        }
        for (Unit unit : units) {
            feed.pause(0);
            unit.configure();
        }
        // The stream is announced first, since the receiver takes a while to prepare and the units would not wait.
        feed.onStream(new StreamInfo(
                settings.layout(),
                "g.USBamp " + Words.list(serials),
                false,
                settings.delayMs(),
                Map.of(
                        StreamInfo.REFERENCE,
                        settings.commonReference().isEmpty()
                                ? "each group's own"
                                : "common to groups "
                                        + Words.list(settings.commonReference().stream()
                                                .map(Enum::name)
                                                .toList()))));
        feed.onStatus(new AmplifierStatus(State.CONNECTING, "Starting the g.USBamp."));
        for (int u = units.size() - 1; u >= 0; u--) {
            feed.pause(u == 0 && units.size() > 1 ? BEFORE_MASTER_MS : 0);
            units.get(u).start();
        }
        feed.expectFrames("g.USBamp " + Words.list(serials));
    }

    @Override
    public void read(Feed feed) throws IOException {
        int scans = MAX_SCANS_AT_ONCE;
        for (int u = 0; u < units.size() && scans > 0; u++) {
            scans = Math.min(scans, units.get(u).await());
        }
        if (scans == Unit.LOST && units.size() > 1) {
            throw outOfStep();
        }
        if (scans == Unit.LOST && !counting) {
            feed.onGap(settings.scansPerBlock());
        }
        long arrivalNs = System.nanoTime();
        for (int u = 0; u < units.size() && scans > 0; u++) {
            units.get(u).take(blocks[u], scans);
        }
        for (int scan = 0; scan < scans; scan++) {
            deliver(scan, arrivalNs, feed);
        }
    }

    @Override
    public void close() {
        for (int u = units.size() - 1; u >= 0; u--) {
            units.get(u).stop();
        }
        units.forEach(Unit::close);
    }

    private void deliver(int scan, long arrivalNs, Feed feed) throws IOException {
        int signals = settings.signalsPerUnit();
        for (int u = 0; u < blocks.length; u++) {
            System.arraycopy(blocks[u], scan * settings.scanLength(u == 0), frame, u * signals, signals);
        }
        int advance = settings.counter() ? countedAdvance(scan) : 1;
        if (advance != 1) {
            feed.onGap(advance == 0 || advance > COUNTER_PERIOD / 2 ? 0 : advance - 1);
        }
        int level = settings.trigger() ? Math.round(blocks[0][(scan + 1) * settings.scanLength(true) - 1]) : 0;
        // The older hardware has one line, and shows it as 250000.
        feed.onFrame(frame, level > MAX_TRIGGER_CODE ? 1 : level, arrivalNs);
    }

    private int countedAdvance(int scan) throws IOException {
        int advance = 1;
        for (int u = 0; u < blocks.length; u++) {
            int counter = Math.round(blocks[u][scan * settings.scanLength(u == 0) + GusbampSettings.INPUTS - 1]);
            int own = counting ? Math.floorMod(counter - counters[u], COUNTER_PERIOD) : 1;
            if (u > 0 && own != advance) {
                throw outOfStep();
            }
            advance = own;
            counters[u] = counter;
        }
        counting = true;
        return advance;
    }

    private void measureImpedances(Feed feed) throws IOException {
        feed.onStatus(new AmplifierStatus(State.CONNECTING, "Measuring the g.USBamp's impedances."));
        Map<String, Double> kiloohms = new LinkedHashMap<>();
        List<String> names = settings.layout().names();
        for (int c = 0; c < names.size(); c++) {
            feed.pause(0);
            OptionalDouble measured =
                    units.get(c / settings.signalsPerUnit()).impedanceKohm(c % settings.signalsPerUnit() + 1);
            if (measured.isEmpty()) {
                feed.onWarning(
                        "Impedances were not measured: the unit and numbering of the Linux library's values are not documented.");
                return;
            }
            kiloohms.put(names.get(c), measured.getAsDouble());
        }
        feed.onImpedances(kiloohms);
    }

    private static List<String> theOnly(List<String> attached) throws IOException {
        if (attached.isEmpty()) {
            throw new IOException(
                    "No g.USBamp was found; switch it on, check its USB cable, and close other programs that use it.");
        }
        if (attached.size() > 1) {
            throw new InputException("Several g.USBamps are attached (" + Words.list(attached)
                    + "); list those to use in amplifier.serials, the master first.");
        }
        return attached;
    }

    private static IOException outOfStep() {
        return new IOException(
                "One g.USBamp of the chain lost samples, so all are being restarted; if that recurs, raise amplifier.scans and give each unit a USB port of its own.");
    }
}
