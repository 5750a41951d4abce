package org.cortiloop.drivers.dsi;

import io.netty.buffer.ByteBuf;
import java.net.ProtocolException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cortiloop.drivers.amplifier.AmplifierStatus;
import org.cortiloop.drivers.amplifier.AmplifierStatus.State;
import org.cortiloop.drivers.amplifier.Feed;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.drivers.recording.SimulationLabel;
import org.cortiloop.drivers.timing.StampWatch;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.jspecify.annotations.Nullable;

/** Turns the payloads of one connection into frames. It needs only the sensor map and the rate, and tolerates the rest. */
final class StreamerDecoder {
    private static final int COUNTER_MASK = 0xFF;
    private static final int NO_COUNTER = -1;

    private final DsiStreamerDriver.Settings settings;
    private final String device;
    private final List<List<String>> maps = new ArrayList<>();
    private final Map<String, String> details = new HashMap<>();
    private @Nullable Double rateHz;
    private @Nullable Running running;
    private boolean mapsUsed;
    private boolean simulated;
    private boolean damaged;
    private int lastCounter = NO_COUNTER;
    private boolean counterRuns;

    private record Running(DsiMontage montage, StampWatch stamps, float[] values) {}

    StreamerDecoder(DsiStreamerDriver.Settings settings, String device) {
        this.settings = settings;
        this.device = device;
        rateHz = settings.rateHz();
    }

    void awaitStart(Feed feed) {
        running = null;
        feed.onStatus(new AmplifierStatus(
                State.IDLE, "Connected to " + device + ", which is not streaming; press Start in its TCP/IP tab."));
    }

    /** Bytes were skipped, and a sample may have been among them. */
    void onDamage() {
        damaged = true;
    }

    void onEvent(ByteBuf bytes, int at, int length, Feed feed) throws ProtocolException {
        switch (length < Integer.BYTES ? 0 : bytes.getInt(at)) {
            case StreamerWire.GREETING -> {
                String greeting = text(bytes, at, length);
                simulated = greeting.endsWith(SimulationLabel.MARKER.description());
                details.put("software", greeting);
            }
            case StreamerWire.SENSOR_MAP -> {
                if (mapsUsed || maps.size() > Byte.MAX_VALUE) {
                    maps.clear();
                }
                mapsUsed = false;
                maps.add(names(text(bytes, at, length)));
                running = null;
            }
            case StreamerWire.DATA_RATE -> {
                rateHz = rate(text(bytes, at, length));
                running = null;
            }
            case StreamerWire.DATA_START -> running = null;
            case StreamerWire.DATA_STOP -> awaitStart(feed);
            default -> {
                // Reserved codes, and the binary header of fNIR builds.
            }
        }
    }

    void onSample(ByteBuf bytes, int at, int length, long arrivalNs, Feed feed) throws ProtocolException {
        int valueBytes = length - StreamerWire.VALUES_AT;
        if (valueBytes < 2 * Float.BYTES || valueBytes % Float.BYTES != 0) {
            throw garbled("a sample has " + length + " bytes");
        }
        int count = valueBytes / Float.BYTES;
        Running now = running;
        boolean fresh = now == null || now.values().length != count;
        float[] values = fresh || now == null ? new float[count] : now.values();
        for (int k = 0; k < count; k++) {
            values[k] = bytes.getFloat(at + StreamerWire.VALUES_AT + k * Float.BYTES);
        }
        now = fresh ? begin(values, feed) : now;
        if (now == null) {
            return;
        }
        float timeS = bytes.getFloat(at);
        long lost = lostBefore(
                now.stamps().lostBefore(timeS, Math.ulp(timeS)), bytes.getUnsignedByte(at + StreamerWire.COUNTER_AT));
        if (lost != StampWatch.NO_GAP) {
            feed.onGap(lost);
        }
        feed.onFrame(now.montage().frameOf(values), Math.round(values[count - 1]), arrivalNs);
    }

    /** The counter is exact but wraps, and may stand still; the time never wraps but grows coarse. */
    private long lostBefore(long byTime, int counter) {
        int advance = (counter - lastCounter) & COUNTER_MASK;
        long lost = byTime;
        if (counterRuns && advance != 1) {
            int skipped = (advance - 1) & COUNTER_MASK;
            lost = advance == 0 && byTime <= 0
                    ? 0
                    : skipped + 256 * Math.max(0, Math.round((double) (byTime - skipped) / 256));
        }
        counterRuns = lastCounter != NO_COUNTER && (advance == 1 || (counterRuns && advance != 0));
        lastCounter = counter;
        lost = damaged ? Math.max(0, lost) : lost;
        damaged = false;
        return lost;
    }

    private @Nullable Running begin(float[] first, Feed feed) throws ProtocolException {
        Double rate = rateHz;
        if (rate == null || (maps.isEmpty() && settings.channelNames().isEmpty())) {
            feed.onStatus(
                    new AmplifierStatus(
                            State.IDLE,
                            device
                                    + " sends samples but has not named its sensors and rate; press Stop and Start in its TCP/IP tab, or set amplifier.channelNames and amplifier.rateHz."));
            return null;
        }
        List<String> sensors = sensors(first.length - 1);
        DsiMontage montage = new DsiMontage(sensors, first, settings.reference());
        details.put(StreamInfo.REFERENCE, montage.reference());
        feed.onStream(new StreamInfo(montage.layout(rate), device, simulated, settings.delayMs(), details));
        if (IntStream.range(sensors.size(), first.length - 1).anyMatch(slot -> first[slot] != 0)) {
            feed.onWarning(device + " sends " + (first.length - 1) + " values and names only " + sensors.size()
                    + "; the rest are left out unless amplifier.channelNames lists them.");
        }
        mapsUsed = true;
        damaged = false;
        counterRuns = false;
        lastCounter = NO_COUNTER;
        running = new Running(montage, new StampWatch(rate, null), first);
        return running;
    }

    /** Of several maps, the later may replace the earlier or continue it; the sample's length tells which. */
    private List<String> sensors(int slots) throws ProtocolException {
        if (!settings.channelNames().isEmpty()) {
            List<String> given = withoutTrigger(settings.channelNames(), slots);
            if (given.size() > slots) {
                throw new InputException("amplifier.channelNames lists " + given.size() + " sensors, and " + device
                        + " sends " + slots + "; list no more than that.");
            }
            return given;
        }
        List<String> last = withoutTrigger(maps.get(maps.size() - 1), slots);
        List<String> joined =
                withoutTrigger(maps.stream().distinct().flatMap(List::stream).toList(), slots);
        List<String> chosen = last.size() != slots && joined.size() == slots ? joined : last;
        if (chosen.size() > slots || chosen.stream().allMatch(DsiMontage.UNUSED::equals)) {
            throw garbled("its map '" + Words.list(chosen) + "' does not fit samples of " + slots + " sensors");
        }
        return chosen;
    }

    private static List<String> withoutTrigger(List<String> names, int slots) {
        int end = names.size();
        while (end > 0
                && (names.get(end - 1).matches("(?i)TRG|Trig(ger)?")
                        || (end > slots && names.get(end - 1).equals(DsiMontage.UNUSED)))) {
            end--;
        }
        return names.subList(0, end);
    }

    private static List<String> names(String map) {
        return Arrays.stream(map.split(","))
                .map(String::strip)
                .map(name -> name.isEmpty() ? DsiMontage.UNUSED : name)
                .toList();
    }

    /** The text is the mains frequency, which may be absent, a comma and the rate. */
    private double rate(String text) throws ProtocolException {
        String number = text.substring(text.lastIndexOf(',') + 1).strip();
        if (!number.matches("[1-9]\\d{0,5}(\\.\\d+)?")) {
            throw garbled("it gives the rate as '" + text + "'");
        }
        return Double.parseDouble(number);
    }

    private static String text(ByteBuf bytes, int at, int length) {
        if (length <= StreamerWire.TEXT_AT) {
            return "";
        }
        int count = (int) Math.min(
                length - StreamerWire.TEXT_AT, bytes.getUnsignedInt(at + StreamerWire.TEXT_AT - Integer.BYTES));
        String padded = bytes.toString(at + StreamerWire.TEXT_AT, count, StandardCharsets.ISO_8859_1);
        return (padded.indexOf(0) < 0 ? padded : padded.substring(0, padded.indexOf(0))).strip();
    }

    private ProtocolException garbled(String reason) {
        return new ProtocolException(device + " cannot be understood (" + reason
                + "); check amplifier.port, or set amplifier.channelNames.");
    }
}
