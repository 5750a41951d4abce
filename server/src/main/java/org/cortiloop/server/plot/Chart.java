package org.cortiloop.server.plot;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.cortiloop.dsp.input.Words;

/** Lines, points and shaded areas on two axes, drawn in the order given. NaN leaves a hole; an empty name stays out of the legend. */
public final class Chart implements Figure {
    private static final double LEFT_PX = 46, RIGHT_PX = 10, TOP_PX = 20, BOTTOM_PX = 38, LEGEND_ROW_PX = 16;

    /** How a line is drawn. */
    public enum Dash {
        SOLID(""),
        DASHED("6 4"),
        DOTTED("2 3");

        private final String pattern;

        Dash(String pattern) {
            this.pattern = pattern;
        }
    }

    private record Key(String name, String style) {}

    private final double widthPx;
    private final double heightPx;
    private final Axis x;
    private final Axis y;
    private final List<Consumer<Canvas>> layers = new ArrayList<>();
    private final Set<Key> legend = new LinkedHashSet<>();

    /** The legend adds to the height. */
    public Chart(double widthPx, double heightPx, Axis x, Axis y) {
        this.widthPx = widthPx;
        this.heightPx = heightPx;
        this.x = x;
        this.y = y;
    }

    public Chart line(String name, double[] xs, double[] ys, String colour) {
        return line(name, xs, ys, colour, Dash.SOLID);
    }

    public Chart line(String name, double[] xs, double[] ys, String colour, Dash dash) {
        StringBuilder steps = new StringBuilder();
        for (int i = 0; i < xs.length; i++) {
            if (!Double.isNaN(ys[i])) {
                steps.append(i == 0 || Double.isNaN(ys[i - 1]) ? "M" : "L")
                        .append(Canvas.point(across(xs[i]), up(ys[i])));
            }
        }
        return add(
                name,
                steps.toString(),
                Canvas.stroke(colour, 1.6) + " stroke-linejoin=\"round\""
                        + (dash == Dash.SOLID ? "" : " stroke-dasharray=\"" + dash.pattern + "\""));
    }

    /** A line with a dot for each item, on an axis that counts them from 1. */
    public Chart series(String name, double[] ys, String colour) {
        line(name, IntStream.rangeClosed(1, ys.length).asDoubleStream().toArray(), ys, colour);
        IntStream.range(0, ys.length).forEach(i -> point(i + 1, ys[i], Double.NaN, colour));
        return this;
    }

    /** A level line across the whole chart. */
    public Chart level(String name, double value, String colour, Dash dash) {
        return line(name, new double[] {x.low(), x.high()}, new double[] {value, value}, colour, dash);
    }

    public Chart area(String name, double fromX, double toX, double fromY, double toY, String colour) {
        String style = Canvas.fill(colour) + " opacity=\"0.14\"";
        layers.add(canvas -> canvas.path(
                Canvas.box(across(fromX), up(toY), across(toX) - across(fromX), up(fromY) - up(toY)), style));
        legend.add(new Key(name, Canvas.stroke(colour, 9) + " opacity=\"0.14\""));
        return this;
    }

    /** A dot, with a bar of this length to either side unless that is NaN. */
    public Chart point(double atX, double atY, double spread, String colour) {
        layers.add(canvas -> {
            if (!Double.isNaN(atY + spread)) {
                double top = up(atY + spread);
                double bottom = up(atY - spread);
                canvas.path(
                        "M" + Canvas.point(across(atX) - 3, top) + "h6m-3 0V" + Canvas.number(bottom) + "m-3 0h6",
                        Canvas.stroke(colour, 1.1));
            }
            if (!Double.isNaN(atY)) {
                canvas.circle(across(atX), up(atY), 3, Canvas.fill(colour));
            }
        });
        return this;
    }

    /** A sign, such as an asterisk, above the chart. */
    public Chart flag(double atX, String sign) {
        layers.add(canvas -> canvas.text(across(atX), TOP_PX / 2, "middle", sign, 16, Canvas.fill(Colours.INK)));
        return this;
    }

    @Override
    public String svg(String description) {
        Canvas canvas = new Canvas();
        double bottom = heightPx - BOTTOM_PX;
        for (double tick : y.ticks(5)) {
            canvas.line(LEFT_PX, up(tick), widthPx - RIGHT_PX, up(tick), Canvas.stroke(Colours.FAINT, 0.8));
            canvas.text(LEFT_PX - 5, up(tick), "end", Words.number(tick));
        }
        for (double tick : x.ticks((int) (widthPx / 40))) {
            canvas.line(across(tick), bottom, across(tick), bottom + 4, Canvas.stroke(Colours.GREY, 1));
            canvas.text(across(tick), bottom + 12, "middle", Words.number(tick));
        }
        canvas.line(LEFT_PX, bottom, widthPx - RIGHT_PX, bottom, Canvas.stroke(Colours.GREY, 1));
        canvas.text((LEFT_PX + widthPx - RIGHT_PX) / 2, bottom + 28, "middle", x.title());
        canvas.upright(8, (TOP_PX + bottom) / 2, y.title());
        layers.forEach(layer -> layer.accept(canvas));
        return canvas.svg(widthPx, drawLegend(canvas), description);
    }

    private Chart add(String name, String steps, String style) {
        layers.add(canvas -> canvas.path(steps, style));
        legend.add(new Key(steps.isEmpty() ? "" : name, style));
        return this;
    }

    /** Returns the height of the whole. */
    private double drawLegend(Canvas canvas) {
        double left = widthPx;
        double bottom = heightPx;
        for (Key key : legend) {
            if (!key.name().isEmpty()) {
                double keyPx = 32 + Canvas.widthOf(key.name(), Canvas.TEXT_PX);
                if (left + keyPx > widthPx) {
                    left = LEFT_PX;
                    bottom += LEGEND_ROW_PX;
                }
                double middle = bottom - LEGEND_ROW_PX / 2;
                canvas.line(left, middle, left + 18, middle, key.style());
                canvas.text(left + 22, middle, "start", key.name());
                left += keyPx;
            }
        }
        return bottom;
    }

    private double across(double value) {
        return LEFT_PX + x.share(value) * (widthPx - LEFT_PX - RIGHT_PX);
    }

    private double up(double value) {
        return heightPx - BOTTOM_PX - y.share(value) * (heightPx - TOP_PX - BOTTOM_PX);
    }
}
