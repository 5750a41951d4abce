package org.cortiloop.dsp.signal;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A place of the 10-10 system, as a channel's name gives it.
 *
 * @param row 0 for the line from ear to ear, 4 for Fp and -4 for O
 * @param column 0 for the midline, -2 for C3 and 4 for T8
 */
public record ScalpSite(int row, int column) {

    private static final Pattern NAME =
            Pattern.compile("(?:EEG +)?(N|FP|AF|F|FC|FT|C|T|CP|TP|P|PO|O|I)(Z|[1-9]|10)(?: *-.*)?");
    private static final List<String> ROWS = List.of("I", "O", "PO", "P", "CP", "C", "FC", "F", "AF", "FP", "N");
    private static final Map<String, String> OLD_NAMES =
            Map.of("T3", "T7", "T4", "T8", "T5", "P7", "T6", "P8", "T1", "FT9", "T2", "FT10");
    /** Of the ring through Fpz, T7 and Oz. */
    private static final double RING_RADIUS = 0.8;

    public static Optional<ScalpSite> of(String channelName) {
        Matcher name = NAME.matcher(ChannelLayout.plain(channelName).toUpperCase(Locale.ROOT));
        if (!name.matches()) {
            return Optional.empty();
        }
        String modern = OLD_NAMES.get(name.group(1) + name.group(2));
        if (modern != null) {
            return of(modern);
        }
        int number = name.group(2).equals("Z") ? 0 : Integer.parseInt(name.group(2));
        int row = ROWS.indexOf(name.group(1).replace('T', 'C')) - ROWS.indexOf("C");
        return Optional.of(new ScalpSite(row, number % 2 == 0 ? number / 2 : -(number + 1) / 2));
    }

    /** Whether most of the brain channels are of the scalp, at places that their names give. */
    public static boolean isCap(ChannelLayout layout) {
        List<String> placed = layout.plainNames(channel -> channel.isBrain()
                && channel.kind() == ChannelKind.SCALP
                && of(channel.name()).isPresent());
        return 2 * placed.size() > layout.plainNames(Channel::isBrain).size();
    }

    /**
     * Whether the names tell of a scalp cap. A few alone do not, since grids and strips are numbered C1, C2 and so on too. Nor
     * does a row from 1 to 8 where nothing lies on the midline.
     */
    public static boolean isCap(List<String> channelNames) {
        List<ScalpSite> sites =
                channelNames.stream().flatMap(name -> of(name).stream()).toList();
        boolean numbered = sites.stream().noneMatch(site -> site.column == 0)
                && sites.stream()
                        .anyMatch(site -> IntStream.rangeClosed(-4, 4)
                                .allMatch(column -> column == 0 || sites.contains(new ScalpSite(site.row, column))));
        return 2 * sites.size() > channelNames.size() && !numbered;
    }

    /** FC5 to CP6. */
    public boolean isSensorimotor() {
        return Math.abs(row) <= 1 && Math.abs(column) <= 3;
    }

    /** F5 to F6 and P5 to P6. */
    public boolean bordersSensorimotor() {
        return Math.abs(row) == 2 && Math.abs(column) <= 3;
    }

    public boolean isNearEyes() {
        return row >= 3 || (row == 2 && Math.abs(column) >= 4);
    }

    public boolean isOverVisualCortex() {
        return row <= -3;
    }

    /** Seen from above, from -1 at the left ear to 1 at the right. */
    public double x() {
        return Math.signum(column) * outwards() * StrictMath.cos(ringAngle());
    }

    /** From -1 at the inion to 1 at the nasion. */
    public double y() {
        double midline = RING_RADIUS * row / 4;
        return midline * Math.max(0, 1 - outwards() / RING_RADIUS) + outwards() * StrictMath.sin(ringAngle());
    }

    /** In the outermost rows, the first column already lies on the ring. */
    private double outwards() {
        if (Math.abs(row) < 4 || column == 0) {
            return RING_RADIUS * Math.abs(column) / 4;
        }
        return Math.abs(row) == 5 || Math.abs(column) == 5 ? 1 : RING_RADIUS;
    }

    private double ringAngle() {
        return Math.toRadians(18 * Math.max(-4, Math.min(4, row)));
    }
}
