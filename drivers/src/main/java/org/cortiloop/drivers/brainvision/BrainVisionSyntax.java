package org.cortiloop.drivers.brainvision;

import java.nio.charset.Charset;
import java.util.Locale;
import org.cortiloop.dsp.input.TextDecoding;
import org.jspecify.annotations.Nullable;

/** What the header and the marker file have in common, for reading and for writing. */
final class BrainVisionSyntax {
    /** Our additions stand in comment lines, which leaves the files conforming. This one precedes a gap's marker. */
    static final String LOST_COMMENT = "; Samples lost before the next marker: ";

    /** Followed by a channel number, an equals sign and that channel's rail. */
    static final String RAIL_COMMENT = "; Converter limit in microvolts of Ch";

    private BrainVisionSyntax() {}

    /** The name of the section that this line opens, in lower case, or null. */
    static @Nullable String section(String line) {
        int end = line.indexOf(']');
        return line.startsWith("[") && end > 0 ? line.substring(1, end).strip().toLowerCase(Locale.ROOT) : null;
    }

    /** The code page for text that is not UTF-8. */
    static Charset codePage(String name) {
        try {
            Charset named = Charset.forName(name.matches("\\d+") ? "cp" + name : name);
            return named.name().startsWith("UTF") ? TextDecoding.WINDOWS_1252 : named;
        } catch (IllegalArgumentException ansiOrUnknown) {
            return TextDecoding.WINDOWS_1252;
        }
    }

    static String field(String[] fields, int index) {
        return index < fields.length ? fields[index].replace("\\1", ",").replace('\u0001', ',') : "";
    }

    static String escapeField(String text) {
        return text.replaceAll("[\\p{Cc}\\u2028\\u2029]", " ").replace(",", "\\1");
    }

    /** MNE fails on a lone percent sign in a header, and stops reading at the comment section's name. */
    static String escapeHeaderText(String text) {
        return text.replace("%", "%%").replace("[Comment]", "(Comment)");
    }

    static String unescapeHeaderText(String text) {
        return text.replace("%%", "%");
    }
}
