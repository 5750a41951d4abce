package org.cortiloop.server.plot;

import org.cortiloop.dsp.input.Words;

/** Collects the elements of one SVG, in pixels from its top left. */
final class Canvas {
    static final double TEXT_PX = 11;

    private final StringBuilder body = new StringBuilder();

    static String number(double pixels) {
        return Words.number(Math.rint(pixels * 100) / 100);
    }

    static String point(double x, double y) {
        return number(x) + " " + number(y);
    }

    static String stroke(String colour, double widthPx) {
        return "fill=\"none\" stroke=\"" + Markup.escape(colour) + "\" stroke-width=\"" + number(widthPx) + "\"";
    }

    static String fill(String colour) {
        return "fill=\"" + Markup.escape(colour) + "\"";
    }

    /** A generous guess, since the reader's font is unknown. */
    static double widthOf(String text, double sizePx) {
        return 0.6 * sizePx * text.length();
    }

    static String shortened(String text, int characters) {
        return text.codePointCount(0, text.length()) <= characters
                ? text
                : text.substring(0, text.offsetByCodePoints(0, characters - 1)) + "\u2026";
    }

    static String box(double x, double y, double width, double height) {
        return "M" + point(x, y) + "h" + number(width) + "v" + number(height) + "h" + number(-width) + "z";
    }

    void path(CharSequence steps, String style) {
        if (!steps.isEmpty()) {
            body.append("<path d=\"").append(steps).append("\" ").append(style).append("/>\n");
        }
    }

    void line(double x1, double y1, double x2, double y2, String style) {
        path("M" + point(x1, y1) + "L" + point(x2, y2), style);
    }

    void circle(double x, double y, double radius, String style) {
        body.append("<circle cx=\"" + number(x) + "\" cy=\"" + number(y) + "\" r=\"" + number(radius) + "\" " + style
                + "/>\n");
    }

    /** Centred on y; the anchor is start, middle or end. */
    void text(double x, double y, String anchor, String text) {
        text(x, y, anchor, text, TEXT_PX, fill(Colours.INK));
    }

    void text(double x, double y, String anchor, String text, double sizePx, String style) {
        body.append("<text x=\"" + number(x) + "\" y=\"" + number(y + 0.35 * sizePx) + "\" text-anchor=\"" + anchor
                + "\" font-size=\"" + number(sizePx) + "\" " + style + ">" + Markup.escape(text) + "</text>\n");
    }

    void upright(double x, double y, String text) {
        text(x, y, "middle", text, TEXT_PX, fill(Colours.INK) + " transform=\"rotate(-90 " + point(x, y) + ")\"");
    }

    /** The key of a diverging scale, 60 pixels wide with its words. */
    void colourBar(double x, double top, double height, double limit, String title, boolean signed) {
        int lowest = signed ? -Colours.STEPS : 0;
        double stepPx = height / (Colours.STEPS - lowest + 1);
        for (int step = Colours.STEPS; step >= lowest; step--) {
            path(box(x, top + (Colours.STEPS - step) * stepPx, 11, stepPx + 0.4), fill(Colours.diverging(step)));
        }
        for (int half = -2; half <= 2; half++) {
            double value = signed ? limit * half / 2 : limit * (half + 2) / 4;
            text(x + 15, top + height / 2 - half * (height - stepPx) / 4, "start", Words.number(value));
        }
        upright(x + 55, top + height / 2, title);
    }

    String svg(double width, double height, String description) {
        return "<svg viewBox=\"0 0 " + point(width, height) + "\" width=\"" + number(width)
                + "\" role=\"img\" aria-label=\"" + Markup.escape(description) + "\">\n" + body + "</svg>";
    }
}
