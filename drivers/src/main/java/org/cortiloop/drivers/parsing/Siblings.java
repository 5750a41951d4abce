package org.cortiloop.drivers.parsing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the files that belong to another. */
public final class Siblings {
    private Siblings() {}

    /** The file's name without its extension. */
    public static String stem(Path file) {
        String name = String.valueOf(file.getFileName());
        int dot = name.lastIndexOf('.');
        return dot > 0 ? name.substring(0, dot) : name;
    }

    /** The extension in lower case, without the dot. */
    public static String extension(Path file) {
        String name = String.valueOf(file.getFileName());
        return name.substring(Math.min(name.length(), stem(file).length() + 1)).toLowerCase(Locale.ROOT);
    }

    /** The first of these names that a file in the same folder has, in any letter case as on Windows; or null. */
    public static @Nullable Path find(Path file, List<String> names) throws IOException {
        List<Path> present = filesIn(file.resolveSibling(""));
        for (String name : names) {
            Optional<Path> found = present.stream()
                    .filter(candidate -> name.equalsIgnoreCase(String.valueOf(candidate.getFileName())))
                    .filter(Files::isRegularFile)
                    .max(Comparator.comparing(candidate -> name.equals(String.valueOf(candidate.getFileName()))));
            if (found.isPresent()) {
                return found.get();
            }
        }
        return null;
    }

    /** Everything in a folder, by name. */
    public static List<Path> filesIn(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.sorted().toList();
        }
    }
}
