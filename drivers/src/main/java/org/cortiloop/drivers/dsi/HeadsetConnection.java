package org.cortiloop.drivers.dsi;

import com.sun.jna.Callback;
import com.sun.jna.Pointer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.cortiloop.drivers.amplifier.AmplifierStatus;
import org.cortiloop.drivers.amplifier.AmplifierStatus.State;
import org.cortiloop.drivers.amplifier.Connection;
import org.cortiloop.drivers.amplifier.Feed;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.drivers.serial.SerialPorts;
import org.cortiloop.drivers.timing.StampWatch;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.jspecify.annotations.Nullable;

/** Streams through libDSI's sample callback, since the library's own buffers overflow without a word. */
final class HeadsetConnection implements Connection {
    private static final int CONNECT_ATTEMPTS = 3;
    private static final double CONNECT_PAUSE_MS = 1000;
    private static final double IDLE_PAUSE_MS = 0.5;
    private static final int SETTLE_STEPS = 20;
    private static final double SETTLE_STEP_S = 0.1;
    private static final long BATTERY_ANSWER_NS = 1_000_000_000;
    private static final long BATTERY_EVERY_NS = 240_000_000_000L;
    private static final double LOW_BATTERY_PERCENT = 15;

    private final LibDsi.Api api;
    private final DsiSerialDriver.Settings settings;
    private @Nullable Headset opened;
    private @Nullable Samples samples;
    private long damagedPackets;
    private long batteryDueNs;
    private boolean batteryAsked;

    HeadsetConnection(LibDsi.Api api, DsiSerialDriver.Settings settings) {
        this.api = api;
        this.settings = settings;
    }

    @Override
    public void open(Feed feed) throws IOException {
        Headset headset = connect(feed);
        // The library would take the ears by default; DsiMontage does that instead, and keeps clipping visible.
        headset.run(() -> api.headsetChooseChannels(headset.handle, null, "FACTORY", 0));
        Samples made = new Samples(headset, feed);
        samples = made;
        if (settings.impedances()) {
            headset.startAcquiring();
            measureImpedances(headset, feed);
        }
        headset.run(() -> LibDsi.headsetSetSampleCallback(headset.handle, made.callback, null));
        if (!settings.impedances()) {
            headset.startAcquiring();
        }
        feed.expectFrames(made.device);
        batteryDueNs = System.nanoTime();
    }

    @Override
    public void read(Feed feed) throws IOException {
        Headset headset = Objects.requireNonNull(opened);
        Samples now = Objects.requireNonNull(samples);
        long before = now.count;
        headset.idle(0);
        if (now.failure != null) {
            throw now.failure;
        }
        if (now.count == before) {
            if (System.nanoTime() - batteryDueNs >= 0) {
                tendBattery(headset, feed);
            }
            feed.pause(IDLE_PAUSE_MS);
        }
    }

    @Override
    public void close() {
        if (opened != null) {
            opened.close();
            opened = null;
        }
    }

    /** A Bluetooth link often fails at the first try; a port that is missing or busy is reported at once. */
    private Headset connect(Feed feed) throws IOException {
        for (int attempt = 1; ; attempt++) {
            Headset headset = new Headset(api, settings.port(), this::onMessage);
            opened = headset;
            try {
                headset.connect();
                return headset;
            } catch (IOException e) {
                close();
                Optional<String> portTrouble = SerialPorts.diagnose(settings.port());
                if (portTrouble.isPresent() || attempt == CONNECT_ATTEMPTS) {
                    throw new IOException(portTrouble.orElse(Words.reason(e)), e);
                }
                feed.onStatus(new AmplifierStatus(State.CONNECTING, Words.reason(e)));
                feed.pause(CONNECT_PAUSE_MS);
            }
        }
    }

    /** Whether libDSI skips or fills the samples of a packet that fails its CRC is not known, so either way it is a gap. */
    private void onMessage(String message) {
        damagedPackets += message.toUpperCase(Locale.ROOT).contains("CRC") ? 1 : 0;
    }

    /** The test current would show in the signal, so no frame leaves until it has died away. */
    private void measureImpedances(Headset headset, Feed feed) throws IOException {
        feed.onStatus(new AmplifierStatus(State.CONNECTING, "Measuring the headset's impedances."));
        headset.run(() -> api.headsetStartImpedanceDriver(headset.handle));
        try {
            settle(headset, feed, SETTLE_STEPS);
            feed.onImpedances(headset.impedancesKohm());
        } finally {
            api.headsetStopImpedanceDriver(headset.handle);
        }
        settle(headset, feed, SETTLE_STEPS / 2);
    }

    private static void settle(Headset headset, Feed feed, int steps) throws IOException {
        for (int step = 0; step < steps; step++) {
            feed.pause(0);
            headset.idle(SETTLE_STEP_S);
        }
    }

    private void tendBattery(Headset headset, Feed feed) throws IOException {
        if (batteryAsked) {
            headset.batteryPercent().ifPresent(percent -> {
                feed.onBattery(percent);
                if (percent < LOW_BATTERY_PERCENT) {
                    feed.onWarning("The headset's battery is at " + Math.round(percent) + " %; change it soon.");
                }
            });
        } else {
            headset.run(() -> api.headsetSendBatteryQuery(headset.handle));
        }
        batteryAsked = !batteryAsked;
        batteryDueNs = System.nanoTime() + (batteryAsked ? BATTERY_ANSWER_NS : BATTERY_EVERY_NS);
    }

    /** What the sample callback works with. */
    private final class Samples {
        private final Callback callback = LibDsi.sampleCallback(this::onSample);
        private final Feed feed;
        private final String device;
        private final double rateHz;
        private final StampWatch stamps;
        private final Map<String, String> details = new HashMap<>();
        private final List<String> names = new ArrayList<>();
        private final List<Pointer> sensors = new ArrayList<>();
        private final float[] values;
        private @Nullable Pointer trigger;
        private @Nullable DsiMontage montage;
        private @Nullable RuntimeException failure;
        private long damageSeen;
        private long count;

        Samples(Headset headset, Feed feed) throws IOException {
            this.feed = feed;
            device = "the DSI headset on " + settings.port();
            rateHz = headset.get(() -> api.headsetGetSamplingRate(headset.handle));
            stamps = new StampWatch(rateHz, null);
            details.put("library", "libDSI " + api.getAPIVersion());
            details.put(
                    "serial", Integer.toUnsignedString(headset.get(() -> api.headsetGetSerialNumber(headset.handle))));
            for (int index : IntStream.range(0, headset.get(() -> api.headsetGetNumberOfChannels(headset.handle)))
                    .toArray()) {
                Pointer channel = headset.get(() -> api.headsetGetChannelByIndex(headset.handle, index));
                if (headset.get(() -> api.channelIsTrigger(channel))) {
                    trigger = trigger == null ? channel : trigger;
                } else {
                    sensors.add(channel);
                    names.add(headset.get(() -> api.channelGetName(channel)));
                }
            }
            if (!settings.channelNames().isEmpty() && settings.channelNames().size() != names.size()) {
                throw new InputException("amplifier.channelNames lists "
                        + settings.channelNames().size() + " names, and the headset has " + names.size() + " sensors ("
                        + Words.list(names) + "); give one for each.");
            }
            values = new float[sensors.size()];
        }

        /** JNA would swallow an exception, so it is kept for {@link #read} to throw. */
        private void onSample(double timeS) {
            try {
                if (failure == null) {
                    take(timeS);
                }
            } catch (RuntimeException e) {
                failure = e;
            }
        }

        private void take(double timeS) {
            long arrivalNs = System.nanoTime();
            for (int s = 0; s < values.length; s++) {
                values[s] = (float) LibDsi.channelGetSignal(sensors.get(s));
            }
            DsiMontage known = montage == null ? announce() : montage;
            long lost = stamps.lostBefore(timeS, 0);
            if (count++ > 0 && (lost != StampWatch.NO_GAP || damagedPackets != damageSeen)) {
                feed.onGap(Math.max(0, lost));
            }
            damageSeen = damagedPackets;
            feed.onFrame(
                    known.frameOf(values),
                    trigger == null ? 0 : (int) Math.round(LibDsi.channelGetSignal(trigger)),
                    arrivalNs);
        }

        private DsiMontage announce() {
            DsiMontage made = new DsiMontage(
                    settings.channelNames().isEmpty() ? names : settings.channelNames(), values, settings.reference());
            montage = made;
            details.put(StreamInfo.REFERENCE, made.reference());
            feed.onStream(new StreamInfo(made.layout(rateHz), device, false, settings.delayMs(), details));
            return made;
        }
    }
}
