package org.cortiloop.dsp.signal;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.cortiloop.dsp.signal.Channel.KindSource;

/** A channel's kind as far as names and units tell it. */
record KindGuess(ChannelKind kind, KindSource source) {
    /** The first that fits counts. Not ACC or TEMP alone: surgeons name leads so, for the cingulate and the temporal lobe. */
    private static final List<Map.Entry<Pattern, ChannelKind>> NAMES = List.of(
            Map.entry(Pattern.compile("ECG|EKG"), ChannelKind.ECG),
            Map.entry(Pattern.compile("EOG"), ChannelKind.EOG),
            Map.entry(Pattern.compile("EMG"), ChannelKind.EMG),
            Map.entry(
                    words("TRIG(GERS?)?|TRG|STI(?= ?\\d{3})|STATUS|MARKER[A-Z]*|EVENTS?|SYNC|TTL"),
                    ChannelKind.TRIGGER),
            Map.entry(
                    words("MOV(EMENT)?|FORCE|GRIP|GLOVE|JOYSTICK|ACCEL[A-Z]*|ACC[ _.-]?[XYZ]|GYRO[A-Z]*"),
                    ChannelKind.MOVEMENT),
            Map.entry(
                    words("RESP(IRATION)?|S[AP]O2|PLETH|PPG|GSR|EDA|TEMPERATURE|PHOTIC|PHOTODIODE|BATTERY|COUNTER"
                            + "|AUX|MISC|ERGO"),
                    ChannelKind.OTHER),
            Map.entry(words("ECOG|SEEG|IEEG|LFP|DBS|GRID|STRIP|DEPTH"), ChannelKind.INTRACRANIAL));

    private static final Pattern FINGER = words("THUMB|INDEX|MIDDLE|RING|LITTLE|FINGER");
    private static final Pattern NUMBERED = Pattern.compile("(?:EEG +|POL +)?([A-Z]+) ?(\\d{1,3})(?: *-.*)?");
    /** Caps number their electrodes too: BioSemi's in banks of 32 under a letter each, and EGI's all under E. */
    private static final int LARGEST_CAP_BANK = 32;

    static KindGuess ofName(String name, boolean voltage) {
        String upper = name.toUpperCase(Locale.ROOT);
        for (Map.Entry<Pattern, ChannelKind> rule : NAMES) {
            if ((voltage || !rule.getValue().isBrain())
                    && rule.getKey().matcher(upper).find()) {
                return new KindGuess(rule.getValue(), KindSource.NAME);
            }
        }
        if (!voltage && FINGER.matcher(upper).find()) {
            return new KindGuess(ChannelKind.MOVEMENT, KindSource.NAME);
        }
        return new KindGuess(voltage ? ChannelKind.BRAIN : ChannelKind.OTHER, KindSource.UNIT);
    }

    /** Tells scalp from intracranial where it takes the other channels' names: C3 is a place on a cap, or a grid's third contact. */
    static List<Channel> inCompany(List<Channel> channels) {
        List<String> open =
                channels.stream().filter(KindGuess::isOpen).map(Channel::name).toList();
        Set<String> grids = open.stream()
                .filter(name -> contactNumber(name) > LARGEST_CAP_BANK)
                .map(KindGuess::series)
                .filter(series -> series.length() == 1 && !series.equals("E"))
                .collect(Collectors.toSet());
        boolean cap = ScalpSite.isCap(channels.stream()
                .filter(channel -> channel.isBrain() && channel.kind() != ChannelKind.INTRACRANIAL)
                .map(Channel::name)
                .toList());
        return channels.stream()
                .map(channel -> {
                    if (!isOpen(channel)) {
                        return channel;
                    }
                    if (!grids.isEmpty() && contactNumber(channel.name()) > 0) {
                        boolean onCap =
                                ScalpSite.of(channel.name()).isPresent() && !grids.contains(series(channel.name()));
                        return onCap ? channel : channel.withKind(ChannelKind.INTRACRANIAL, KindSource.NAME);
                    }
                    return cap && ScalpSite.of(channel.name()).isPresent()
                            ? channel.withKind(ChannelKind.SCALP, KindSource.NAME)
                            : channel;
                })
                .toList();
    }

    private static boolean isOpen(Channel channel) {
        return channel.kind() == ChannelKind.BRAIN && channel.kindSource() == KindSource.UNIT;
    }

    private static String series(String name) {
        return numberedPart(name, 1, "");
    }

    private static int contactNumber(String name) {
        return Integer.parseInt(numberedPart(name, 2, "0"));
    }

    private static String numberedPart(String name, int part, String otherwise) {
        var numbered = NUMBERED.matcher(ChannelLayout.plain(name).toUpperCase(Locale.ROOT));
        return numbered.matches() ? numbered.group(part) : otherwise;
    }

    private static Pattern words(String alternatives) {
        return Pattern.compile("(?<![A-Z])(?:" + alternatives + ")(?![A-Z])");
    }
}
