package org.cortiloop.server.plot;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import org.cortiloop.dsp.input.Words;

/** A report as one HTML file, which needs no script and no network, and prints on A4 or Letter. All text is escaped. */
public final class Page {
    /** How a file is known to be a report, which a newer one may replace. */
    static final String SIGNATURE = "<meta name=\"generator\" content=\"Cortiloop\">";

    /** The first line of whatever reports on a recording that was played as if live. */
    public static final String PLAYED_BACK =
            "PLAYED BACK: this signal came from a recording, not from the participant.";

    private final String title;
    private int headEnd;
    private final StringBuilder body = new StringBuilder();

    public Page(String title, String subtitle, boolean simulated) {
        this.title = title;
        element("h1", "", title).element("p", "subtitle", subtitle);
        headEnd = body.length();
        if (simulated) {
            element("p", "simulated", "SIMULATED DATA: this is not a patient.");
        }
    }

    /** Adds a line under the title. */
    public Page subtitle(String text) {
        String line = "<p class=\"subtitle\">" + Markup.escape(text) + "</p>\n";
        body.insert(headEnd, line);
        headEnd += line.length();
        return this;
    }

    /** Says so under the title, if it was. */
    public Page playedBack(boolean was) {
        body.insert(headEnd, was ? "<p class=\"simulated\">" + PLAYED_BACK + "</p>\n" : "");
        return this;
    }

    /** The finding in plain words, with its first sentence set off. */
    public Page summary(String headline, List<String> paragraphs) {
        body.append("<section class=\"summary\">\n");
        element("p", "headline", headline);
        paragraphs.forEach(this::paragraph);
        body.append("</section>\n");
        return this;
    }

    public Page heading(String text) {
        return element("h2", "", text);
    }

    public Page paragraph(String text) {
        return element("p", "", text);
    }

    /** In small print. */
    public Page remark(String text) {
        return element("p", "remark", text);
    }

    public Page table(Table table) {
        body.append(table.html());
        return this;
    }

    /** Several figures stand side by side, under one caption. */
    public Page figure(String caption, Figure... figures) {
        body.append("<figure><div>\n");
        for (Figure figure : figures) {
            body.append(figure.svg(caption)).append('\n');
        }
        body.append("</div>");
        element("figcaption", "", caption);
        body.append("</figure>\n");
        return this;
    }

    /** Small figures, three to a row, each row under the names of its figures. */
    public Page figureRows(List<String> names, List<? extends Figure> figures) {
        for (int first = 0; first < figures.size(); first += 3) {
            int end = Math.min(figures.size(), first + 3);
            figure(
                    Words.list(names.subList(first, end)),
                    figures.subList(first, end).toArray(Figure[]::new));
        }
        return this;
    }

    public String html() {
        return "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n" + SIGNATURE
                + "\n<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">"
                + "\n<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n<title>"
                + Markup.escape(title) + "</title>\n<style>\n" + style() + "</style>\n</head>\n<body>\n<main>\n" + body
                + "</main>\n<footer>Written by Cortiloop, which is research software and not a certified medical device.</footer>\n</body>\n</html>\n";
    }

    private Page element(String tag, String kind, String text) {
        body.append("<" + tag + (kind.isEmpty() ? "" : " class=\"" + kind + "\"") + ">" + Markup.escape(text) + "</"
                + tag + ">\n");
        return this;
    }

    private static String style() {
        try (InputStream in = Objects.requireNonNull(Page.class.getResourceAsStream("page.css"))) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
