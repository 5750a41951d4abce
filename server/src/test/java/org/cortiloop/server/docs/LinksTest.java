package org.cortiloop.server.docs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cortiloop.dsp.testing.ManualPage;
import org.junit.jupiter.api.Test;

class LinksTest {
    private static final Pattern LINK = Pattern.compile("]\\(([^)#\\s]*)(?:#([^)]*))?\\)");

    @Test
    void everyLinkAnchorAndImageLeadsSomewhere() throws IOException {
        List<String> broken = new ArrayList<>();
        Set<Path> reached = new HashSet<>();
        List<ManualPage> pages = ManualPage.all();
        for (ManualPage page : pages) {
            for (Matcher link = LINK.matcher(page.prose()); link.find(); ) {
                if (link.group(1).matches("\\w+:.*")) {
                    continue;
                }
                Path target = link.group(1).isEmpty()
                        ? page.file()
                        : page.file().resolveSibling(link.group(1)).normalize();
                if (!Files.exists(target)
                        || (link.group(2) != null && !anchorsOf(target).contains(link.group(2)))) {
                    broken.add(page + ": " + link.group());
                } else if (!target.equals(page.file())) {
                    reached.add(target);
                }
            }
        }
        assertThat(broken).as("broken links").isEmpty();
        assertThat(pages.stream().skip(1).filter(page -> !reached.contains(page.file())))
                .as("pages that no other links to")
                .isEmpty();
    }

    /** As GitHub and GitLab make them from headings. */
    private static List<String> anchorsOf(Path file) throws IOException {
        return ManualPage.read(file)
                .prose()
                .lines()
                .filter(line -> line.matches("#+ .*"))
                .map(line -> line.replaceFirst("#+ ", "")
                        .toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\p{L}\\d _-]", "")
                        .replace(' ', '-'))
                .toList();
    }
}
