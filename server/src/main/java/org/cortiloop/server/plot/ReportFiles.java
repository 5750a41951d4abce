package org.cortiloop.server.plot;

import static org.cortiloop.dsp.input.InputChecks.require;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;

/** A report on disk: the page, and its numbers under the same name. */
public record ReportFiles(Path html, Path json, Path csv) {
    private static final Pattern PAGE_NAME = Pattern.compile("(?is)(.+)\\.html?");
    private static final int HEAD_BYTES = 400;

    /**
     * The files for a name that ends in {@code .html}, or {@code report.html} and its companions for a folder.
     *
     * @throws InputException if writing them would replace anything but an earlier report
     */
    public static ReportFiles at(Path fileOrFolder) {
        Matcher name = PAGE_NAME.matcher(String.valueOf(fileOrFolder.getFileName()));
        if (!name.matches() && Files.isRegularFile(fileOrFolder)) {
            throw new InputException(
                    fileOrFolder + " is neither an .html file nor a folder; choose another name for the report.");
        }
        Path html = name.matches() ? fileOrFolder : fileOrFolder.resolve("report.html");
        String stem = name.matches() ? name.group(1) : "report";
        ReportFiles files =
                new ReportFiles(html, html.resolveSibling(stem + ".json"), html.resolveSibling(stem + ".csv"));
        files.requireReplaceable();
        return files;
    }

    /** Throws {@link InputException} if one of these would take that file's place. */
    public ReportFiles apartFrom(Path file) {
        require(
                Stream.of(html, json, csv)
                        .map(part -> part.toAbsolutePath().normalize())
                        .noneMatch(file.toAbsolutePath().normalize()::equals),
                "The report's files would replace " + file + "; choose another name for the report.");
        return this;
    }

    /** Each file appears whole or not at all. */
    public void write(Page page, Object numbers, Table rows) throws IOException {
        Files.createDirectories(Objects.requireNonNull(html.toAbsolutePath().getParent()));
        replace(html, page.html());
        replace(json, new ObjectMapper().writerWithDefaultPrettyPrinter().writeValueAsString(numbers) + "\n");
        replace(csv, rows.csv());
    }

    private void requireReplaceable() {
        try {
            if (Files.isRegularFile(html)) {
                try (InputStream in = Files.newInputStream(html)) {
                    if (new String(in.readNBytes(HEAD_BYTES), StandardCharsets.ISO_8859_1).contains(Page.SIGNATURE)) {
                        return;
                    }
                }
            }
            for (Path file : List.of(html, json, csv)) {
                if (Files.exists(file) && (!Files.isRegularFile(file) || Files.size(file) > 0)) {
                    throw new InputException(
                            file
                                    + " exists and is no part of an earlier report; move it, or choose another name for the report.");
                }
            }
        } catch (IOException e) {
            throw new InputException("Cannot read " + html + ": " + Words.reason(e) + ".", e);
        }
    }

    private static void replace(Path file, String text) throws IOException {
        Path draft = file.resolveSibling("." + file.getFileName() + "." + System.nanoTime());
        try {
            Files.write(draft, text.getBytes(StandardCharsets.UTF_8));
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(draft);
        }
    }
}
