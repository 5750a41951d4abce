package org.cortiloop.server.plot;

/** Keeps users' text from becoming markup. */
final class Markup {
    private Markup() {}

    static String escape(String text) {
        return text.replaceAll("[\\p{Cntrl}&&[^\\n\\t]]", " ")
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }
}
