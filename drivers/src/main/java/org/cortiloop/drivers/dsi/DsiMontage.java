package org.cortiloop.drivers.dsi;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.Channel;
import org.cortiloop.dsp.signal.ChannelLayout;

/** Makes channels of a headset's sensors. Both routes share it, so that they deliver the same numbers. */
final class DsiMontage {
    /** The anti-aliasing filter delays the signal by 16 samples at 300 Hz. */
    static final String USUAL_DELAY_MS = "53.3";
    /** The name of a slot with no sensor. */
    static final String UNUSED = "-";

    private static final float RAIL_UV = 9830.1f;
    private static final float NEAR_RAIL_UV = RAIL_UV - 0.15f;
    private static final String SITE = "Pz";
    private static final int REBUILT = -1;

    private final List<Channel> channels = new ArrayList<>();
    private final int[] slots;
    private final int[] earSlots;
    private final boolean[] referenced;
    private final float[] frame;

    /**
     * Throws {@link InputException} if the names cannot be used.
     *
     * @param firstSample tells a Pz that is only a column of zeros
     */
    DsiMontage(List<String> sensors, float[] firstSample, DsiReference reference) {
        requireSound(sensors);
        int linked = Math.max(find(sensors, "LE"), find(sensors, "A1A2"));
        int site = find(sensors, SITE);
        int zeroSite = linked >= 0 && site >= 0 && firstSample[site] == 0 ? site : -1;
        boolean ears = reference == DsiReference.EARS;
        earSlots = ears ? earSlots(sensors, linked) : new int[0];
        IntStream kept = IntStream.range(0, sensors.size())
                .filter(slot -> !sensors.get(slot).equals(UNUSED) && slot != zeroSite && !(ears && slot == linked));
        slots = IntStream.concat(kept, ears && site == zeroSite ? IntStream.of(REBUILT) : IntStream.empty())
                .toArray();
        referenced = new boolean[slots.length];
        for (int c = 0; c < slots.length; c++) {
            String name = slots[c] == REBUILT ? SITE : sensors.get(slots[c]);
            // The common-mode sensor and the auxiliary inputs are not measured against Pz.
            referenced[c] = ears && !name.matches("(?i)CMF?|X\\d(:.*)?");
            channels.add(new Channel(name, Channel.MICROVOLTS, referenced[c] ? 0 : RAIL_UV));
        }
        frame = new float[slots.length];
    }

    ChannelLayout layout(double rateHz) {
        return new ChannelLayout(channels, rateHz);
    }

    String reference() {
        return earSlots.length == 0 ? SITE : "linked ears";
    }

    /** The frame is good until the next call. */
    float[] frameOf(float[] sensorsUv) {
        double earsUv = 0;
        for (int slot : earSlots) {
            earsUv += unclipped(sensorsUv[slot]) / earSlots.length;
        }
        for (int c = 0; c < slots.length; c++) {
            float measuredUv = slots[c] == REBUILT ? 0 : sensorsUv[slots[c]];
            frame[c] = referenced[c] ? (float) (unclipped(measuredUv) - earsUv) : measuredUv;
        }
        return frame;
    }

    /** A subtraction would hide clipping, so a clipped sample becomes no number at all. */
    private static double unclipped(float valueUv) {
        return Math.abs(valueUv) >= NEAR_RAIL_UV ? Double.NaN : valueUv;
    }

    private static int[] earSlots(List<String> sensors, int linked) {
        int[] found = linked >= 0 ? new int[] {linked} : new int[] {find(sensors, "A1"), find(sensors, "A2")};
        if (Arrays.stream(found).anyMatch(slot -> slot < 0)) {
            throw new InputException("The headset has neither LE nor A1 and A2 among its sensors ("
                    + Words.list(sensors) + "); set amplifier.reference to hardware.");
        }
        return found;
    }

    private static void requireSound(List<String> sensors) {
        Set<String> seen = new HashSet<>();
        for (String name : sensors) {
            if (!name.equals(UNUSED)
                    && (name.isBlank() || name.contains("?") || !seen.add(name.toLowerCase(Locale.ROOT)))) {
                throw new InputException("The headset's sensor names are damaged or repeated (" + Words.list(sensors)
                        + "); list the right ones in amplifier.channelNames.");
            }
        }
    }

    private static int find(List<String> sensors, String name) {
        return IntStream.range(0, sensors.size())
                .filter(slot -> sensors.get(slot).equalsIgnoreCase(name))
                .findFirst()
                .orElse(-1);
    }
}
