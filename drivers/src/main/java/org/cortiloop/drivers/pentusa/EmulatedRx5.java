package org.cortiloop.drivers.pentusa;

import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.cortiloop.drivers.amplifier.SignalSource;
import org.jspecify.annotations.Nullable;

/**
 * An RX5 as RPcoX and ZBUSx show it, whose circuit has the tags of BCI2000's {@code chAcquire64.rco}, whatever file is
 * named. Its index follows the host's clock, and it overwrites its rings without a sign. A call out of order gives 0. The
 * filters' tags are taken and do nothing.
 */
final class EmulatedRx5 {
    static final int BUFFERS = 4, CHANNELS_PER_BUFFER = 16;
    private static final int CONNECTED = 1, LOADED = 2, RUNNING = 4;
    private static final String DECIMATION = "nPer", GAIN = "TDTgain";
    private static final List<String> DATA_TAGS = List.of("dataA", "dataB", "dataC", "dataD");
    private static final List<String> INDEX_TAGS = List.of("indexA", "indexB", "indexC", "indexD");

    private final SignalSource source;
    private final int ringFrames;
    private final float[][] rings;
    private final int buffersInUse;
    private final float[] frame = new float[BUFFERS * CHANNELS_PER_BUFFER];
    private final Map<String, Double> scalars = new TreeMap<>();
    private boolean busConnected;
    private int status;
    private String error = "";
    private double clockHz;
    private double rateHz;
    private @Nullable EmulatedConverter converter;
    private long triggeredNs;
    private long written;

    /**
     * What a method gives back.
     *
     * @param words with {@code from} and {@code count}, what ReadTag fills in
     */
    record Answer(double number, String text, float[] words, int from, int count) {
        private static final float[] NO_WORDS = new float[0];

        static Answer of(double number) {
            return new Answer(number, "", NO_WORDS, 0, 0);
        }

        static Answer of(String text) {
            return new Answer(0, text, NO_WORDS, 0, 0);
        }
    }

    EmulatedRx5(SignalSource source, int ringFrames) {
        this.source = source;
        this.ringFrames = ringFrames;
        rings = new float[BUFFERS][ringFrames * CHANNELS_PER_BUFFER];
        buffersInUse = (source.stream().layout().count() + CHANNELS_PER_BUFFER - 1) / CHANNELS_PER_BUFFER;
    }

    /** Stores the frames that are due by now. */
    void catchUp() throws IOException {
        EmulatedConverter input = converter;
        if (input == null) {
            return;
        }
        double unitsPerUv = scalars.getOrDefault(GAIN, 0.0) / 1e6;
        for (long due = (long) ((double) (System.nanoTime() - triggeredNs) / 1e9 * rateHz); written < due; written++) {
            if (!input.next(frame, due - written)) {
                halt();
                error = "the emulator's signal has ended";
                return;
            }
            int word = (int) (written % ringFrames) * CHANNELS_PER_BUFFER;
            for (int b = 0; b < buffersInUse; b++) {
                for (int c = 0; c < CHANNELS_PER_BUFFER; c++) {
                    rings[b][word + c] = (float) (frame[b * CHANNELS_PER_BUFFER + c] * unitsPerUv);
                }
            }
        }
    }

    double ringMs() {
        return 1000 * ringFrames / rateHz;
    }

    /** Texts and numbers are each given in their order. */
    Answer call(String method, List<String> texts, List<Double> numbers) throws IOException {
        catchUp();
        String tag = texts.isEmpty() ? "" : texts.get(0);
        double number = numbers.isEmpty() ? 0 : numbers.get(0);
        return switch (method) {
            case "ConnectZBUS" -> when(true, "", () -> busConnected = true);
            case "ConnectRX5" -> when(busConnected && number == 1, "the emulator is unit 1", () -> status |= CONNECTED);
            case "Halt" -> when(has(CONNECTED), "not connected", this::halt);
            case "ClearCOF" -> when(has(CONNECTED), "not connected", this::clear);
            case "LoadCOF" -> when(has(CONNECTED), "not connected", () -> load(Circuit.BCI2000_CLOCK_HZ));
            case "LoadCOFsf" ->
                when(
                        has(CONNECTED),
                        "not connected",
                        () -> load(Math.scalb(Circuit.BCI2000_CLOCK_HZ, (int) number - 2)));
            case "Run" -> when(has(LOADED), "no circuit is loaded", () -> status |= RUNNING);
            case "zBusTrigA" -> when(has(RUNNING), "not running", this::trigger);
            case "zBusTrigB", "SoftTrg" -> when(has(RUNNING), "not running", () -> {});
            case "SetTagVal" -> when(scalars.containsKey(tag), "no such tag", () -> scalars.put(tag, number));
            case "GetStatus" -> Answer.of(status);
            case "GetSFreq" -> Answer.of(has(LOADED) ? clockHz : 0);
            case "GetError" -> Answer.of(error);
            case "GetNumOf" -> Answer.of(tags().size());
            case "GetNameOf" -> Answer.of(number >= 1 && number <= tags().size() ? tags().get((int) number - 1) : "");
            case "GetTagSize" -> Answer.of(!tags().contains(tag) ? 0 : DATA_TAGS.contains(tag) ? rings[0].length : 1);
            case "GetTagVal" ->
                Answer.of(
                        INDEX_TAGS.contains(tag)
                                ? (double) (written % ringFrames * CHANNELS_PER_BUFFER)
                                : scalars.getOrDefault(tag, 0.0));
            case "ReadTag" ->
                read(tag, (int) number, numbers.size() < 2 ? -1 : numbers.get(1).intValue());
            default -> when(false, "the emulator has no method " + method, () -> {});
        };
    }

    /** What a real read across the ring's end does is not known, so it is refused. */
    private Answer read(String tag, int offset, int count) {
        boolean inside =
                offset >= 0 && count >= 0 && count <= Math.min(EmulatorLink.MOST_WORDS, rings[0].length - offset);
        return has(LOADED) && DATA_TAGS.contains(tag) && inside
                ? new Answer(1, "", rings[DATA_TAGS.indexOf(tag)], offset, count)
                : when(false, "the read lies outside the buffer", () -> {});
    }

    private Answer when(boolean allowed, String otherwise, Runnable action) {
        if (allowed) {
            action.run();
        } else {
            error = otherwise;
        }
        return Answer.of(allowed ? 1 : 0);
    }

    private void load(double atHz) {
        clear();
        status |= LOADED;
        clockHz = atHz;
        scalars.putAll(Map.of(DECIMATION, 2.0, GAIN, 50_000.0, "HPFfreq", 3.0, "LPFfreq", 256.0, "notchBW", 10.0));
    }

    private void trigger() {
        if (converter == null) {
            rateHz = clockHz / Math.max(1, scalars.getOrDefault(DECIMATION, 1.0));
            converter = new EmulatedConverter(source, rateHz);
            triggeredNs = System.nanoTime();
            written = 0;
        }
    }

    private void halt() {
        status &= ~RUNNING;
        converter = null;
    }

    private void clear() {
        halt();
        status &= ~LOADED;
        scalars.clear();
    }

    private boolean has(int bit) {
        return (status & bit) != 0;
    }

    private List<String> tags() {
        return has(LOADED)
                ? Stream.of(DATA_TAGS, INDEX_TAGS, scalars.keySet())
                        .flatMap(Collection::stream)
                        .toList()
                : List.of();
    }
}
