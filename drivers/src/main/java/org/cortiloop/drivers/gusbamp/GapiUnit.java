package org.cortiloop.drivers.gusbamp;

import com.sun.jna.CallbackThreadInitializer;
import com.sun.jna.Memory;
import com.sun.jna.Native;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * One amplifier through the Linux gAPI. The library's own thread fetches bytes in its callback, the only place where
 * that is known to work, and passes them on through a ring; a read may end inside a scan.
 */
final class GapiUnit implements GusbampLibrary.Unit {
    private static final int NORMAL_MODE = 0, COUNTER_MODE = 3;
    private static final int AUTOMATIC = -1;
    /** On Linux -1 would switch a filter on. */
    private static final int OFF = -2;

    private static final int FILTER_BYTES = 32, UPPER_AT = 0, LOWER_AT = 4, RATE_AT = 8, ID_AT = 24;
    private static final int RING_S = 4;
    private static final int CHUNK_BYTES = 64 << 10;
    private static final long WAIT_NS = 100_000_000;

    private final Gapi.Api api;
    private final Memory name;
    private final GusbampSettings settings;
    private final boolean master;
    private final int scanBytes;
    private final Memory chunk = new Memory(CHUNK_BYTES);
    private final ByteBuffer ring;
    private final Thread reader = Thread.currentThread();
    private final Gapi.DataReady callback = user -> fetch();
    private final Gapi.Config config = new Gapi.Config();
    private final AtomicLong written = new AtomicLong();
    private final AtomicLong taken = new AtomicLong();
    private volatile @Nullable String failure;
    private boolean started;

    GapiUnit(Gapi.Api api, Memory name, GusbampSettings settings, boolean master) {
        this.api = api;
        this.name = name;
        this.settings = settings;
        this.master = master;
        scanBytes = settings.scanLength(master) * Float.BYTES;
        ring = ByteBuffer.allocate(RING_S * settings.rateHz() * scanBytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    @Override
    public OptionalDouble impedanceKohm(int input) {
        return OptionalDouble.empty();
    }

    @Override
    public void configure() throws IOException {
        config.sampleRate = (short) settings.rateHz();
        config.numberOfScans = AUTOMATIC;
        config.enableTriggerLine = settings.trigger() && master ? 1 : 0;
        config.scanDio = config.enableTriggerLine;
        config.slaveMode = master ? 0 : 1;
        config.enableSc = settings.shortCut() ? 1 : 0;
        settings.commonGround().forEach(group -> config.commonGround[group.index()] = 1);
        settings.commonReference().forEach(group -> config.commonReference[group.index()] = 1);
        config.mode = settings.counter() ? COUNTER_MODE : NORMAL_MODE;
        int bandPass = settings.bandPassHz().isEmpty() ? OFF : GusbampFilter.bandPass(table(false), settings);
        int notch = settings.notchHz() == null ? OFF : GusbampFilter.notch(table(true), settings);
        for (int i = 0; i < GusbampSettings.INPUTS; i++) {
            config.bandpass[i] = i < settings.signalsPerUnit() ? bandPass : OFF;
            config.notch[i] = i < settings.signalsPerUnit() ? notch : OFF;
            config.bipolar[i] = OFF;
            config.analogInChannel[i] = (byte) (i < settings.channelsPerUnit() ? i + 1 : 0);
        }
        config.numAnalogIn = settings.channelsPerUnit();
        require(api.setConfiguration(name, config), "take its configuration");
        // Left attached to Java, the library's thread needs no new Thread object for each call.
        Native.setCallbackThreadInitializer(callback, new CallbackThreadInitializer(true, false, "gusbamp-library"));
        require(Gapi.setDataReadyCallBack(name, callback, null) != 0, "take a callback");
    }

    @Override
    public void start() throws IOException {
        require(api.startAcquisition(name), "start");
        started = true;
    }

    @Override
    public int await() throws IOException {
        if (readyScans() == 0 && failure == null) {
            LockSupport.parkNanos(WAIT_NS);
        }
        String trouble = failure;
        int scans = readyScans();
        if (scans == 0 && trouble != null) {
            require(false, trouble);
        }
        return scans;
    }

    @Override
    public void take(float[] values, int scans) {
        int at = (int) (taken.get() % ring.capacity());
        for (int i = 0; i < scans * scanBytes / Float.BYTES; i++) {
            values[i] = ring.getFloat(at);
            at = at + Float.BYTES == ring.capacity() ? 0 : at + Float.BYTES;
        }
        taken.addAndGet((long) scans * scanBytes);
    }

    @Override
    public void stop() {
        if (started) {
            api.stopAcquisition(name);
        }
    }

    @Override
    public void close() {
        try {
            api.closeDevice(name);
        } finally {
            java.lang.ref.Reference.reachabilityFence(this);
        }
    }

    private int readyScans() {
        return (int) ((written.get() - taken.get()) / scanBytes);
    }

    /** Runs on the library's thread. */
    private void fetch() {
        for (int due = Gapi.getSamplesAvailable(name);
                due != 0 && failure == null;
                due = Gapi.getSamplesAvailable(name)) {
            int at = (int) (written.get() % ring.capacity());
            int room = (int) Math.min(ring.capacity() - at, ring.capacity() - (written.get() - taken.get()));
            int wanted = Math.min(Math.min(due, CHUNK_BYTES), room);
            int count = wanted > 0 ? Gapi.getData(name, chunk, wanted) : 0;
            if (count > 0 && count <= wanted) {
                chunk.read(0, ring.array(), at, count);
                written.addAndGet(count);
            } else {
                failure = room == 0 ? "have its samples fetched in time" : "send data";
            }
        }
        LockSupport.unpark(reader);
    }

    private List<GusbampFilter> table(boolean notches) throws IOException {
        int rateHz = settings.rateHz();
        long count = notches ? api.getNotchFilterListSize(name, rateHz) : api.getBandpassFilterListSize(name, rateHz);
        if (count == 0) {
            return List.of();
        }
        try (Memory table = new Memory(count * FILTER_BYTES)) {
            require(
                    notches
                            ? api.getNotchFilterList(name, rateHz, table, table.size())
                            : api.getBandpassFilterList(name, rateHz, table, table.size()),
                    "list its filters");
            return LongStream.range(0, count)
                    .map(i -> i * FILTER_BYTES)
                    .mapToObj(at -> new GusbampFilter(
                            (int) table.getLong(at + ID_AT),
                            table.getFloat(at + RATE_AT),
                            table.getFloat(at + LOWER_AT),
                            table.getFloat(at + UPPER_AT)))
                    .toList();
        }
    }

    private void require(boolean done, String action) throws IOException {
        if (!done) {
            throw new IOException(
                    "The g.USBamp " + name.getString(0) + " failed to " + action + "; check its power and USB cable.");
        }
    }
}
