package org.cortiloop.drivers.recording;

import java.nio.charset.Charset;
import java.text.Normalizer;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;

/** The ways in which people and spreadsheets save a clean comma-separated table. */
public final class SavedAs {
    private SavedAs() {}

    public static Stream<Named<Function<String, byte[]>>> all() {
        return Stream.of(
                as("clean", "UTF-8", text -> text),
                as("byte-order mark", "UTF-8", text -> "\uFEFF" + text),
                as(
                        "UTF-16 with tabs",
                        "x-UTF-16LE-BOM",
                        text -> text.replace(',', '\t').replace("\n", "\r\n")),
                as("big-endian UTF-16", "UTF-16", text -> text),
                as(
                        "German spreadsheet",
                        "windows-1252",
                        text -> text.replace(',', ';').replace('.', ',').replace("\n", "\r\n")),
                as("separator line", "UTF-8", text -> "sep=;\n" + text.replace(',', ';')),
                as("old Macintosh", "UTF-8", text -> text.replace('\n', '\r')),
                as("quoted decimal commas", "UTF-8", text -> text.replaceAll("(-?\\d+)\\.(\\d+)", "\"$1,$2\"")),
                as("title rows", "UTF-8", text -> "Ward 3; second visit,,,\nRoom,12\n\n" + text),
                as("separate accents", "UTF-8", text -> Normalizer.normalize(text, Normalizer.Form.NFD)),
                as("row of units", "UTF-8", text -> text.replaceFirst("\n", "\n(s),-,-\n")),
                as("blank rows", "UTF-8", text -> text.replace("\n", "\n\n,,,\n")),
                as("padding", "UTF-8", text -> text.replace(",", " , ").replace("\n", ",,\n")),
                as(
                        "capitals",
                        "UTF-8",
                        text -> Pattern.compile("time|marker|onset|duration|trial_type")
                                .matcher(text)
                                .replaceAll(word -> word.group().toUpperCase(Locale.ROOT))));
    }

    private static Named<Function<String, byte[]>> as(String name, String encoding, UnaryOperator<String> change) {
        return Named.of(name, text -> change.apply(text).getBytes(Charset.forName(encoding)));
    }
}
