package org.cortiloop.server.plot;

import java.util.List;
import java.util.Locale;

/** Colours that stay apart in print and for colour-blind readers. */
public final class Colours {
    public static final String INK = "#1c2530";
    public static final String GREY = "#66707c";
    public static final String BLUE = "#0b63a8";
    public static final String ORANGE = "#c8520a";
    public static final String GREEN = "#0a8560";
    static final String FAINT = "#dfe3e8";
    /** A diverging scale has this many steps to either side of zero. */
    static final int STEPS = 12;

    private static final List<String> SERIES = List.of(BLUE, ORANGE, GREEN, "#9b4f96", GREY);
    private static final int[] FALLING = {0xf7f7f7, 0x92c5de, 0x2f7fbb, 0x08306b};
    private static final int[] RISING = {0xf7f7f7, 0xf4a582, 0xcf4a3c, 0x67001f};

    private Colours() {}

    public static String series(int index) {
        return SERIES.get(index % SERIES.size());
    }

    static int step(double value, double limit) {
        return (int) Math.max(-STEPS, Math.min(STEPS, Math.round(STEPS * value / limit)));
    }

    /** Blue below zero, red above. */
    static String diverging(int step) {
        int[] stops = step < 0 ? FALLING : RISING;
        double place = (stops.length - 1.0) * Math.abs(step) / STEPS;
        int first = Math.min((int) place, stops.length - 2);
        int rgb = 0;
        for (int shift = 0; shift <= 16; shift += 8) {
            int from = (stops[first] >> shift) & 0xff;
            int to = (stops[first + 1] >> shift) & 0xff;
            rgb |= (int) Math.round(from + (place - first) * (to - from)) << shift;
        }
        return String.format(Locale.ROOT, "#%06x", rgb);
    }
}
