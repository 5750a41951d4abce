package org.cortiloop.drivers.bci2000;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cortiloop.drivers.parsing.BinaryFile;
import org.cortiloop.drivers.parsing.FileLimits;
import org.cortiloop.drivers.parsing.Numbers;
import org.cortiloop.drivers.parsing.SampleType;
import org.cortiloop.dsp.input.InputException;

/**
 * The text at the start of a .dat file.
 *
 * <pre>
 * [BCI2000V= 1.1] HeaderLen= 11880 SourceCh= 16 StatevectorLen= 17 [DataFormat= float32]
 * [ State Vector Definition ]   and a line for each state
 * [ Parameter Definition ]      and a line for each parameter
 * </pre>
 */
record DatHeader(
        String version,
        int bytes,
        int channelCount,
        int stateBytes,
        SampleType type,
        List<State> states,
        Parameters parameters) {
    private static final int MAX_STATE_BYTES = 1 << 16;
    private static final int MAX_STATES = 16_384;

    static DatHeader read(BinaryFile file) throws IOException {
        String first = lines(file, (int) Math.min(file.size(), 512)).stream()
                .findFirst()
                .orElse("");
        String version = field(first, "BCI2000V").orElse("1.0");
        if (!version.equals("1.0") && !version.equals("1.1")) {
            throw new InputException("The file is of BCI2000's format " + Numbers.quote(version)
                    + ", and only 1.0 and 1.1 can be read; convert it.");
        }
        long bytes = count(first, "HeaderLen");
        FileLimits.requireHeaderSize(bytes);
        int channelCount = FileLimits.requireChannelCount(count(first, "SourceCh"));
        long stateBytes = count(first.replaceFirst("(?i)StateVectorLength", "StatevectorLen"), "StatevectorLen");
        if (stateBytes > MAX_STATE_BYTES) {
            throw new InputException("The first line announces " + stateBytes + " state bytes, and the limit is "
                    + MAX_STATE_BYTES + "; the file is probably damaged.");
        }
        List<State> states = new ArrayList<>();
        Parameters parameters = new Parameters();
        String section = "";
        for (String line : lines(file, (int) bytes)) {
            if (line.startsWith("[")) {
                section = line.toLowerCase(Locale.ROOT);
            } else if (section.contains("state") && !line.isBlank()) {
                FileLimits.requireRoom(states.size(), MAX_STATES, "states");
                states.add(State.parse(line, (int) stateBytes));
            } else if (section.contains("parameter")) {
                parameters.add(line, file.path(), 0);
            }
        }
        if (bytes == 0 || file.bytes(bytes - 1, 1)[0] != '\n') {
            throw new InputException("The header does not end at byte " + bytes
                    + ", as its first line says; it was edited, so correct HeaderLen or use the original.");
        }
        return new DatHeader(
                version,
                (int) bytes,
                channelCount,
                (int) stateBytes,
                typeOf(field(first, "DataFormat").orElse("int16")),
                states,
                parameters);
    }

    int recordBytes() {
        return channelCount * type.bytes() + stateBytes;
    }

    /** A buffer that is positioned at a sample's first state byte. */
    ByteBuffer statesAt(BinaryFile file, long sample) throws IOException {
        return file.at(bytes + (sample + 1) * recordBytes() - stateBytes, stateBytes);
    }

    private static List<String> lines(BinaryFile file, int bytes) throws IOException {
        return new String(file.bytes(0, bytes), StandardCharsets.ISO_8859_1)
                .lines()
                .filter(line -> !line.isBlank())
                .toList();
    }

    private static SampleType typeOf(String name) {
        return switch (name.toLowerCase(Locale.ROOT)) {
            case "int16" -> SampleType.INT16;
            case "int32" -> SampleType.INT32;
            case "float32" -> SampleType.FLOAT32;
            default ->
                throw new InputException("The DataFormat in the first line is " + Numbers.quote(name)
                        + ", and only int16, int32 and float32 can be read.");
        };
    }

    private static Optional<String> field(String line, String key) {
        Matcher value = Pattern.compile("(?i)" + key + "=\\s*(\\S+)").matcher(line);
        return value.find() ? Optional.of(value.group(1)) : Optional.empty();
    }

    private static long count(String line, String key) {
        long count = field(line, key)
                .map(text -> Numbers.requireWhole(text, key + " in the first line"))
                .orElse(-1L);
        if (count < 0) {
            throw new InputException("The first line gives no valid " + key + "; the file is damaged.");
        }
        return count;
    }
}
