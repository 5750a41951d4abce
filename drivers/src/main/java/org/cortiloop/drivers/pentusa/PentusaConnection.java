package org.cortiloop.drivers.pentusa;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.cortiloop.drivers.amplifier.Connection;
import org.cortiloop.drivers.amplifier.Feed;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.drivers.pentusa.PentusaSettings.Preset;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.jspecify.annotations.Nullable;

/** Loads the circuit, starts it and polls it. */
final class PentusaConnection implements Connection {
    private static final double SETTLE_MS = 250;
    private static final int ALL_RACKS = 0, PULSE = 0, TRIGGER_DELAY_MS = 5;
    /** Tags are float32, so beyond this an index is no longer exact. */
    private static final int MAX_RING_WORDS = 1 << 24;

    private final TdtControl.Maker controls;
    private final PentusaSettings settings;
    private final Circuit circuit;
    private @Nullable TdtControl bus;
    private @Nullable TdtControl control;
    private @Nullable RingReader reader;
    private boolean loaded;
    private boolean behind;
    private long polledNs = System.nanoTime();

    PentusaConnection(TdtControl.Maker controls, PentusaSettings settings, Circuit circuit) {
        this.controls = controls;
        this.settings = settings;
        this.circuit = circuit;
    }

    @Override
    public void open(Feed feed) throws IOException {
        controls.enter();
        String link = settings.bus() == null
                ? InstalledControls.installedBus()
                : settings.bus().name();
        // Newer drivers want the bus first, and it may report failure although connected.
        TdtControl zbus = controls.bus();
        bus = zbus;
        zbus.number("ConnectZBUS", link);
        TdtControl rpco = controls.processor();
        control = rpco;
        Rx5Processor processor = new Rx5Processor(rpco);
        processor.connect(link, settings.deviceNumber());
        processor.load(settings.circuitFile(), settings.clockHz(), feed);
        loaded = true;
        double rateHz = processor.clockHz() / decimate(processor);
        for (Map.Entry<String, Double> parameter :
                Circuit.parameters(settings, rateHz).entrySet()) {
            processor.set(parameter.getKey(), parameter.getValue());
        }
        processor.run();
        switch (settings.start()) {
            case ZBUS_A -> zbus.number("zBusTrigA", ALL_RACKS, PULSE, TRIGGER_DELAY_MS);
            case ZBUS_B -> zbus.number("zBusTrigB", ALL_RACKS, PULSE, TRIGGER_DELAY_MS);
            case SOFT_1 -> rpco.number("SoftTrg", 1);
            case NONE -> {}
        }
        feed.pause(SETTLE_MS);
        RingReader.Shape shape = shape(processor, rateHz);
        List<CircuitBuffer> buffers = new ArrayList<>();
        for (int b = 0; b < circuit.dataTags().size(); b++) {
            processor.sizeOf(circuit.indexTags().get(b));
            buffers.add(new CircuitBuffer(
                    rpco,
                    circuit.dataTags().get(b),
                    circuit.indexTags().get(b),
                    shape.channelsPerBuffer(),
                    shape.ringFrames(),
                    shape.mostFrames()));
        }
        feed.onStream(new StreamInfo(
                settings.layout(rateHz),
                settings.emulatorPort() == null
                        ? "Pentusa RX5 number " + settings.deviceNumber() + " on " + link
                        : "the Pentusa emulator on port " + settings.emulatorPort(),
                settings.emulatorPort() != null,
                settings.delayMs(),
                Map.of(
                        "circuit", String.valueOf(settings.circuitFile().getFileName()),
                        "buffers", Math.round(shape.turnMs()) + " ms",
                        "scale", Words.number(shape.scalesUv()[0]) + " uV per unit")));
        // Only now, since the receiver may take longer to prepare than the rings last.
        reader = new RingReader(processor, buffers, shape);
    }

    @Override
    public void read(Feed feed) throws IOException {
        // Near the link's limit a poll takes longer than the period, and no time may be spent waiting.
        feed.pause(behind ? 0 : settings.pollMs() - (double) (System.nanoTime() - polledNs) / 1e6);
        polledNs = System.nanoTime();
        behind = Objects.requireNonNull(reader).poll(feed);
    }

    @Override
    public void close() {
        try {
            if (control != null && loaded) {
                control.number("Halt");
            }
        } catch (IOException linkIsDown) {
            // Then there is nothing left to halt.
        } finally {
            Stream.of(control, bus).filter(Objects::nonNull).forEach(TdtControl::close);
            controls.leave();
        }
    }

    /** Sets the circuit's decimation, or learns it. GetSFreq tells only the clock. */
    private int decimate(Rx5Processor processor) throws IOException {
        Integer wanted = Circuit.decimation(settings);
        List<String> tags = companions(processor, "_d");
        if (settings.decimationTag() != null || settings.preset() == Preset.BCI2000) {
            tags = List.of(Objects.requireNonNullElse(settings.decimationTag(), "nPer"));
        }
        for (String tag : tags) {
            if (settings.parameters().containsKey(tag)) {
                throw new InputException("The tag '" + tag
                        + "' decides the rate; set amplifier.decimation instead of naming it in amplifier.parameters.");
            }
            wanted = wanted == null ? (int) Math.max(1, processor.get(tag)) : wanted;
            processor.set(tag, wanted);
        }
        return wanted == null ? 1 : wanted;
    }

    private RingReader.Shape shape(Rx5Processor processor, double rateHz) throws IOException {
        Set<Integer> sizes = new TreeSet<>();
        double[] scalesUv = new double[circuit.dataTags().size()];
        for (int b = 0; b < scalesUv.length; b++) {
            String tag = circuit.dataTags().get(b);
            boolean tdtpy = settings.preset() == Preset.TDTPY;
            String sizeTag =
                    settings.sizeTag() == null && tdtpy && processor.has(tag + "_n") ? tag + "_n" : settings.sizeTag();
            sizes.add(Math.min(
                    processor.sizeOf(tag), sizeTag == null ? Integer.MAX_VALUE : (int) processor.get(sizeTag)));
            double factor =
                    settings.scaleUv() == null && tdtpy && processor.has(tag + "_sf") ? processor.get(tag + "_sf") : 1;
            if (factor == 0) {
                throw new InputException("The circuit's tag '" + tag
                        + "_sf' is 0; give it a value in amplifier.parameters, or set amplifier.scaleUv.");
            }
            scalesUv[b] = circuit.scaleUv() / factor;
        }
        int words = sizes.iterator().next();
        if (sizes.size() > 1
                || words < 2 * circuit.channelsPerBuffer()
                || words > MAX_RING_WORDS
                || words % circuit.channelsPerBuffer() != 0) {
            throw new InputException("The circuit's buffers hold "
                    + Words.list(sizes.stream().map(String::valueOf).toList())
                    + " words, and must all hold the same multiple of their " + circuit.channelsPerBuffer()
                    + " channels, up to " + MAX_RING_WORDS
                    + "; check amplifier.channelsPerBuffer and amplifier.sizeTag.");
        }
        return new RingReader.Shape(
                settings.channels(),
                circuit.channelsPerBuffer(),
                Objects.requireNonNullElse(settings.triggerChannel(), 0) - 1,
                scalesUv,
                words / circuit.channelsPerBuffer(),
                rateHz);
    }

    private List<String> companions(Rx5Processor processor, String suffix) throws IOException {
        List<String> tags = new ArrayList<>();
        for (String data : circuit.dataTags()) {
            if (settings.preset() == Preset.TDTPY && processor.has(data + suffix)) {
                tags.add(data + suffix);
            }
        }
        return tags;
    }
}
