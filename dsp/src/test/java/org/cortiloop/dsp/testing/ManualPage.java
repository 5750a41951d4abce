package org.cortiloop.dsp.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The README or a page under docs/, as far as tests need to understand Markdown and the shell. */
public record ManualPage(Path file, String text) {
    private static final Pattern FENCED = Pattern.compile("(?ms)^ *```(\\w*)\\R(.*?)^ *```$");
    private static final Pattern COMMAND =
            Pattern.compile("(?:^(?:\\$ )?(?:[A-Z_]+=\\S+ +)*|<\\(|&& )(?:\\S*/)?cortiloop(?![^ )])([^&|>)]*)");
    private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|'([^']*)'|(\\S+)");

    /** The README comes first. */
    public static List<ManualPage> all() throws IOException {
        List<Path> files = new ArrayList<>(List.of(Prerequisites.PROJECT_ROOT.resolve("README.md")));
        try (Stream<Path> docs = Files.list(Prerequisites.PROJECT_ROOT.resolve("docs"))) {
            docs.filter(file -> file.toString().endsWith(".md")).sorted().forEach(files::add);
        }
        List<ManualPage> pages = new ArrayList<>();
        for (Path file : files) {
            pages.add(read(file));
        }
        return pages;
    }

    public static ManualPage read(Path file) throws IOException {
        return new ManualPage(file, Files.readString(file).replace("\r\n", "\n"));
    }

    /** The arguments of a line that calls {@code cortiloop}, without the optional ones in brackets. */
    public static Optional<List<String>> argumentsOf(String line) {
        return COMMAND.matcher(line)
                .results()
                .findFirst()
                .map(call -> WORD.matcher(call.group(1).replaceAll(" \\[[^]]*]", ""))
                        .results()
                        .map(word -> Stream.of(1, 2, 3)
                                .map(word::group)
                                .filter(Objects::nonNull)
                                .findFirst()
                                .orElseThrow())
                        .toList());
    }

    /** The lines of indented blocks and of fenced ones for a shell, in order, joined where continued and without comments. */
    public List<String> shellLines() {
        return FENCED.matcher(text)
                .replaceAll(block -> block.group(1).matches("|sh|bash|shell|console")
                        ? Matcher.quoteReplacement(block.group(2).indent(4))
                        : "")
                .replaceAll(" *\\\\\n *", " ")
                .lines()
                .filter(line -> line.startsWith("    "))
                .map(line -> line.replaceFirst(" +# .*", "").strip())
                .toList();
    }

    public List<String> yamlBlocks() {
        return FENCED.matcher(text)
                .results()
                .filter(block -> block.group(1).equals("yaml"))
                .map(block -> block.group(2))
                .toList();
    }

    /** All but the code blocks. */
    public String prose() {
        return FENCED.matcher(text).replaceAll("").replaceAll("(?m)^    .*", "");
    }

    @Override
    public String toString() {
        return file.getFileName().toString();
    }
}
