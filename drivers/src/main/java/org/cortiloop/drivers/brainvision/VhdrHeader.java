package org.cortiloop.drivers.brainvision;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cortiloop.drivers.parsing.BinaryFile;
import org.cortiloop.drivers.parsing.FileLimits;
import org.cortiloop.drivers.parsing.Numbers;
import org.cortiloop.drivers.parsing.TextFile;
import org.cortiloop.drivers.parsing.Unit;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.Channel;

/** The keys of a .vhdr file. Sections and keys match without regard to case. */
final class VhdrHeader {
    static final String COMMON = "Common Infos";
    static final String BINARY = "Binary Infos";
    static final String ASCII = "ASCII Infos";
    private static final String CHANNELS = "Channel Infos";
    private static final BigDecimal MICROSECONDS = BigDecimal.valueOf(1_000_000);

    private record Entry(String value, int line) {}

    /** A channel and what its stored values are multiplied by. */
    record Scaled(Channel channel, double gain) {}

    private final Map<String, Entry> entries = new HashMap<>();
    private final Map<String, String> rails = new HashMap<>();

    VhdrHeader(Path vhdr) throws IOException {
        try (BinaryFile file = new BinaryFile(vhdr)) {
            FileLimits.requireHeaderSize(file.size());
            TextFile text = new TextFile(file);
            String section = "";
            int number = 0;
            for (String raw = text.readLine(); raw != null && !section.equals("comment"); raw = text.readLine()) {
                number++;
                String line = raw.strip();
                String opened = BrainVisionSyntax.section(line);
                int equals = line.indexOf('=');
                if (opened != null) {
                    section = opened;
                } else if (equals > 0 && line.startsWith(BrainVisionSyntax.RAIL_COMMENT)) {
                    rails.put(
                            line.substring(BrainVisionSyntax.RAIL_COMMENT.length(), equals),
                            line.substring(equals + 1));
                } else if (equals > 0 && !line.startsWith(";")) {
                    String key = line.substring(0, equals).strip();
                    String value = BrainVisionSyntax.unescapeHeaderText(
                            line.substring(equals + 1).strip().replaceFirst("^\"([^\"]*)\"$", "$1"));
                    put(section, key, new Entry(value, number));
                    if (key.equalsIgnoreCase("Codepage")) {
                        text.useCodePage(BrainVisionSyntax.codePage(value));
                    }
                }
            }
        }
    }

    private void put(String section, String key, Entry entry) {
        Entry earlier = entries.put(id(section, key), entry);
        boolean used = Stream.of(COMMON, BINARY, ASCII, CHANNELS).anyMatch(section::equalsIgnoreCase);
        if (used && earlier != null && !earlier.value().equals(entry.value())) {
            throw new InputException("Lines " + earlier.line() + " and " + entry.line() + " give different values for "
                    + Numbers.quote(key) + "; remove one of them.");
        }
    }

    private static String id(String section, String key) {
        return (section + "/" + key).toLowerCase(Locale.ROOT);
    }

    /** The value, or an empty text where the key is absent. */
    String text(String section, String key) {
        Entry entry = entries.get(id(section, key));
        return entry == null ? "" : entry.value();
    }

    /** Which of the choices the value is. If it may be absent, it is then the first. */
    String choice(String section, String key, boolean required, String... choices) {
        String value = required ? require(section, key) : text(section, key);
        return Arrays.stream(choices)
                .filter(choice -> value.isEmpty() || choice.equalsIgnoreCase(value))
                .findFirst()
                .orElseThrow(() -> new InputException(place(section, key) + " is " + Numbers.quote(value)
                        + ", and only " + String.join(" or ", choices) + " can be read; export the data that way."));
    }

    /** A number that is not negative, and 0 where the key is absent. */
    long count(String section, String key) {
        String value = text(section, key);
        long count = value.isEmpty() ? 0 : Numbers.requireWhole(value, place(section, key));
        if (count < 0) {
            throw new InputException(place(section, key) + " is negative; correct it.");
        }
        return count;
    }

    double rateHz() {
        String key = "SamplingInterval";
        BigDecimal intervalUs = Numbers.require(require(COMMON, key), place(COMMON, key));
        if (intervalUs.signum() <= 0) {
            throw new InputException(place(COMMON, key) + " must be above 0; give it in microseconds.");
        }
        if (text(COMMON, key).matches("[1-9]\\d?,000")) {
            throw new InputException(place(COMMON, key)
                    + " has a comma that could mark thousands or decimals; write the microseconds without it.");
        }
        BigDecimal rate = MICROSECONDS.divide(intervalUs, MathContext.DECIMAL128);
        double wholeHz = Math.rint(rate.doubleValue());
        // 3333.333 is how a file must say 300 Hz; taken literally it would make windows a sample short.
        double roundingUs =
                Math.max(intervalUs.ulp().doubleValue(), intervalUs.precision() <= 17 ? Math.ulp(1e6 / wholeHz) : 0);
        boolean rounded = wholeHz >= 1
                && intervalUs.precision() >= 6
                && rate.multiply(intervalUs).compareTo(MICROSECONDS) != 0
                && MICROSECONDS
                                .divide(BigDecimal.valueOf(wholeHz), MathContext.DECIMAL128)
                                .subtract(intervalUs)
                                .abs()
                                .doubleValue()
                        < roundingUs;
        return rounded ? wholeHz : rate.doubleValue();
    }

    /** @param fullScale the stored magnitude at which the converter clips, or 0 */
    List<Scaled> channels(double fullScale) {
        require(COMMON, "NumberOfChannels");
        int count = FileLimits.requireChannelCount(count(COMMON, "NumberOfChannels"));
        if (!text(CHANNELS, "Ch" + (count + 1)).isEmpty()) {
            throw new InputException(place(COMMON, "NumberOfChannels") + " is " + count
                    + ", but more channels are listed; make the two agree.");
        }
        return IntStream.rangeClosed(1, count)
                .mapToObj(number -> channel(number, fullScale))
                .toList();
    }

    private Scaled channel(int number, double fullScale) {
        String key = "Ch" + number;
        String[] fields = require(CHANNELS, key).split(",", -1);
        String resolution = BrainVisionSyntax.field(fields, 2).strip();
        String unitText = BrainVisionSyntax.field(fields, 3).strip();
        if (resolution.matches("-?\\d+") && unitText.matches("\\d+([eE][-+]?\\d+)?")) {
            // A decimal comma has split the resolution in two.
            resolution += "." + unitText;
            unitText = BrainVisionSyntax.field(fields, 4).strip();
        }
        Unit unit = unitText.isEmpty() ? Unit.MICROVOLTS : Unit.of(unitText);
        double gain = resolution.isEmpty()
                ? unit.factor()
                : Numbers.require(resolution, "The resolution of " + place(CHANNELS, key))
                        .multiply(BigDecimal.valueOf(unit.factor()))
                        .doubleValue();
        double noted = Numbers.orNaN(rails.getOrDefault(Integer.toString(number), ""));
        return new Scaled(
                unit.channel(
                        Normalizer.normalize(BrainVisionSyntax.field(fields, 0).strip(), Normalizer.Form.NFC),
                        noted > 0 ? noted : Math.abs(fullScale * gain)),
                gain);
    }

    private String require(String section, String key) {
        String value = text(section, key);
        if (value.isEmpty()) {
            throw new InputException(
                    "The header has no " + key + " under [" + section + "]; add it or export the file again.");
        }
        return value;
    }

    private String place(String section, String key) {
        Entry entry = entries.get(id(section, key));
        return entry == null ? key : key + " in line " + entry.line();
    }
}
