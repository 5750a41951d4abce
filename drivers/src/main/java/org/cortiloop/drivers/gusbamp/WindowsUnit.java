package org.cortiloop.drivers.gusbamp;

import com.sun.jna.Pointer;
import com.sun.jna.ptr.DoubleByReference;
import com.sun.jna.ptr.IntByReference;
import com.sun.jna.ptr.PointerByReference;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** One amplifier through the Windows DLL, with a circle of overlapped reads always queued. */
final class WindowsUnit implements GusbampLibrary.Unit {
    private static final byte NORMAL_MODE = 0, COUNTER_MODE = 3;
    private static final int FILTER_OFF = -1;
    /** FILT: lower corner, upper corner, rate, type, order. */
    private static final int FILTER_FLOATS = 5;

    private static final int HEADER_BYTES = 38;
    private static final int WAIT_MS = 100;
    private static final double QUEUE_S = 2;
    private static final int LEAST_REQUESTS = 4, MOST_REQUESTS = 256;

    private final WindowsDll.Api api;
    private final Pointer handle;
    private final String serial;
    private final GusbampSettings settings;
    private final boolean master;
    private final List<OverlappedRead> requests = new ArrayList<>();
    private final int requestBytes;
    private final int depth;

    private int head;
    private boolean headReady;
    private boolean started;

    WindowsUnit(WindowsDll.Api api, Pointer handle, String serial, GusbampSettings settings, boolean master) {
        this.api = api;
        this.handle = handle;
        this.serial = serial;
        this.settings = settings;
        this.master = master;
        double blockS = (double) settings.scansPerBlock() / settings.rateHz();
        requestBytes = HEADER_BYTES + settings.scansPerBlock() * settings.scanLength(master) * Float.BYTES;
        depth = (int) Math.max(LEAST_REQUESTS, Math.min(MOST_REQUESTS, Math.ceil(QUEUE_S / blockS)));
    }

    @Override
    public OptionalDouble impedanceKohm(int input) {
        DoubleByReference ohms = new DoubleByReference();
        boolean measured = api.getImpedance(handle, (byte) input, ohms) && ohms.getValue() >= 0;
        return OptionalDouble.of(measured ? ohms.getValue() / 1000 : Double.NaN);
    }

    @Override
    public void configure() throws IOException {
        byte[] inputs = new byte[settings.channelsPerUnit()];
        for (int i = 0; i < inputs.length; i++) {
            inputs[i] = (byte) (i + 1);
        }
        require(api.setMode(handle, settings.counter() ? COUNTER_MODE : NORMAL_MODE), "set its mode");
        require(api.setChannels(handle, inputs, (byte) inputs.length), "choose its channels");
        require(api.setBufferSize(handle, (short) settings.scansPerBlock()), "set its block size");
        require(api.setSlave(handle, master ? 0 : 1), "take its place in the chain");
        require(api.setSampleRate(handle, (short) settings.rateHz()), "set its rate");
        require(api.enableTriggerLine(handle, settings.trigger() && master ? 1 : 0), "set its trigger input");
        require(api.enableSC(handle, settings.shortCut() ? 1 : 0), "set its SC input");
        require(api.setBipolar(handle, new WindowsDll.Partners()), "clear its bipolar pairs");
        require(api.setGround(handle, groups(settings.commonGround())), "join its grounds");
        require(api.setReference(handle, groups(settings.commonReference())), "join its references");
        int bandPass = settings.bandPassHz().isEmpty()
                ? FILTER_OFF
                : GusbampFilter.bandPass(table(api::getNumberOfFilter, api::getFilterSpec), settings);
        int notch = settings.notchHz() == null
                ? FILTER_OFF
                : GusbampFilter.notch(table(api::getNumberOfNotch, api::getNotchSpec), settings);
        for (byte input : inputs) {
            boolean signal = input <= settings.signalsPerUnit();
            require(api.setBandPass(handle, input, signal ? bandPass : FILTER_OFF), "set a band-pass");
            require(api.setNotch(handle, input, signal ? notch : FILTER_OFF), "set a notch");
        }
        while (requests.size() < depth) {
            requests.add(new OverlappedRead(handle, requestBytes));
        }
    }

    @Override
    public void start() throws IOException {
        require(api.resetTransfer(handle), "reset its transfer");
        require(api.start(handle), "start");
        started = true;
        for (OverlappedRead request : requests) {
            require(request.queue(), "send data");
        }
    }

    @Override
    public int await() throws IOException {
        if (!headReady) {
            int bytes = requests.get(head).await(WAIT_MS);
            if (bytes == OverlappedRead.PENDING) {

                return 0;
            }
            require(bytes != OverlappedRead.FAILED, "send data");
            if (bytes != requestBytes) {
                requeue();
                return LOST;
            }
            headReady = true;
        }
        return settings.scansPerBlock();
    }

    @Override
    public void take(float[] values, int scans) throws IOException {
        requests.get(head).copy(HEADER_BYTES, values, scans * settings.scanLength(master));
        requeue();
    }

    @Override
    public void stop() {
        if (started) {
            api.stop(handle);
        }
    }

    @Override
    public void close() {
        api.resetTransfer(handle);
        api.closeDevice(new PointerByReference(handle));
        OverlappedRead.release(requests);
    }

    /** If all other requests were full the device had nowhere to put samples, and only a counter would show that. */
    private void requireKeptUp() throws IOException {
        boolean allFull = requests.get((head + depth - 1) % depth).hasFilled();
        if (allFull && !settings.counter()) {
            throw new IOException("This computer did not fetch the samples of g.USBamp " + serial
                    + " in time, so it is being restarted; close other programs, or raise amplifier.scans.");
        }
    }

    private void requeue() throws IOException {
        require(requests.get(head).queue(), "send data");
        requireKeptUp();
        head = (head + 1) % depth;
        headReady = false;
    }

    private List<GusbampFilter> table(Predicate<IntByReference> counter, Predicate<float[]> filler) throws IOException {
        IntByReference count = new IntByReference();
        require(counter.test(count), "list its filters");
        float[] table = new float[Math.max(1, count.getValue()) * FILTER_FLOATS];
        require(filler.test(table), "list its filters");
        return IntStream.range(0, count.getValue())
                .mapToObj(i -> new GusbampFilter(
                        i, table[i * FILTER_FLOATS + 2], table[i * FILTER_FLOATS], table[i * FILTER_FLOATS + 1]))
                .toList();
    }

    private static WindowsDll.Groups groups(List<GusbampSettings.Group> joined) {
        WindowsDll.Groups groups = new WindowsDll.Groups();
        joined.forEach(group -> groups.joined[group.index()] = 1);
        return groups;
    }

    private void require(boolean done, String action) throws IOException {
        if (!done) {
            throw new IOException("The g.USBamp " + serial + " failed to " + action + " (" + WindowsDll.lastError(api)
                    + "); check its power and USB cable.");
        }
    }
}
