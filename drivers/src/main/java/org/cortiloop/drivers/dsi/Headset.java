package org.cortiloop.drivers.dsi;

import com.sun.jna.Pointer;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** libDSI's handle. A failure sets one text for the whole process, so every call is followed by a look at that. */
final class Headset implements AutoCloseable {
    private static final int VERBOSITY = 2;
    private static final double DRAIN_S = 1;
    /** Sources disagree whether impedances come in ohms or megohms; no dry contact is near this in either. */
    private static final double UNIT_DIVIDE = 1000;

    final LibDsi.Api api;
    final Pointer handle;

    private final String port;
    private final LibDsi.MessageCallback messages;
    private boolean acquiring;

    Headset(LibDsi.Api api, String port, Consumer<String> onMessage) throws IOException {
        this.api = api;
        this.port = port;
        messages = (message, level) -> {
            onMessage.accept(String.valueOf(message));
            return 1;
        };
        api.clearError();
        Pointer made = api.headsetNew(null);
        if (made == null) {
            throw new IOException("libDSI could not start (" + api.clearError() + "); check amplifier.library.");
        }
        handle = made;
    }

    void connect() throws IOException {
        run(() -> api.headsetSetMessageCallback(handle, messages));
        run(() -> api.headsetSetVerbosity(handle, VERBOSITY));
        run(() -> api.headsetConnect(handle, port));
    }

    void startAcquiring() throws IOException {
        acquiring = true;
        run(() -> api.headsetStartDataAcquisition(handle));
    }

    /** The library's callbacks run inside this. */
    void idle(double seconds) throws IOException {
        LibDsi.headsetIdle(handle, seconds);
        check();
        if (LibDsi.headsetIsConnected(handle) == 0) {
            throw failure("the link was lost");
        }
    }

    /** While the impedance driver runs. */
    Map<String, Double> impedancesKohm() throws IOException {
        Map<String, Double> values = new LinkedHashMap<>();
        for (int index : IntStream.range(0, get(() -> api.headsetGetNumberOfSources(handle)))
                .toArray()) {
            Pointer source = get(() -> api.headsetGetSourceByIndex(handle, index));
            if (get(() -> api.sourceIsReferentialEEG(source)) && !get(() -> api.sourceIsFactoryReference(source))) {
                values.put(get(() -> api.sourceGetName(source)), get(() -> api.sourceGetImpedanceEEG(source)));
            }
        }
        boolean ohms = 2
                        * values.values().stream()
                                .filter(value -> value > UNIT_DIVIDE)
                                .count()
                > values.values().stream().filter(value -> value > 0).count();
        values.replaceAll((name, value) -> value > 0 ? value * (ohms ? 1e-3 : 1e3) : Double.NaN);
        return values;
    }

    /** The emptier of the two, as of the last query. */
    OptionalDouble batteryPercent() throws IOException {
        return DoubleStream.of(
                        get(() -> api.headsetGetBatteryLevel(handle, 1)),
                        get(() -> api.headsetGetBatteryLevel(handle, 2)))
                .filter(percent -> percent >= 0)
                .min();
    }

    void run(Runnable call) throws IOException {
        call.run();
        check();
    }

    <T> T get(Supplier<T> call) throws IOException {
        T result = call.get();
        check();
        return result;
    }

    /** Always gets as far as Delete, or the port would stay busy. */
    @Override
    public void close() {
        api.clearError();
        LibDsi.headsetSetSampleCallback(handle, null, null);
        if (acquiring) {
            api.headsetStopDataAcquisition(handle);
            if (api.clearError() == null) {
                LibDsi.headsetIdle(handle, DRAIN_S);
            }
        }
        api.headsetDelete(handle);
        api.clearError();
    }

    private void check() throws IOException {
        if (LibDsi.error() != null) {
            throw failure(String.valueOf(api.clearError()).strip());
        }
    }

    private IOException failure(String reason) {
        return new IOException("The DSI headset on " + port + " does not answer (" + reason
                + "); switch it off and on, and check that it is paired and that DSI-Streamer is closed.");
    }
}
