package org.cortiloop.server.plot;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.cortiloop.dsp.input.Words;

/**
 * Named rows against an axis, on a diverging scale.
 *
 * @param x spans the columns from edge to edge
 * @param limit the magnitude that gets the darkest colour
 * @param outlineAbove cells of a greater magnitude are outlined
 */
public record HeatMap(
        List<String> rows, Axis x, double[][] values, String scaleTitle, double limit, double outlineAbove)
        implements Figure {
    private static final double WIDTH_PX = 720, RIGHT_PX = 76, TOP_PX = 6, BOTTOM_PX = 38;
    /** It still fits a printed page. */
    private static final double TALLEST_PX = 768;

    private static final double LEAST_LABEL_PX = 8;
    private static final int LONGEST_NAME = 14;

    @Override
    public String svg(String description) {
        Canvas canvas = new Canvas();
        double rowPx = Math.min(rows.size() > 40 ? 10 : 18, TALLEST_PX / rows.size());
        double labelPx = Math.max(LEAST_LABEL_PX, Math.min(Canvas.TEXT_PX, rowPx - 1));
        List<String> names =
                rows.stream().map(name -> Canvas.shortened(name, LONGEST_NAME)).toList();
        double left = 12
                + names.stream()
                        .mapToDouble(name -> Canvas.widthOf(name, labelPx))
                        .max()
                        .orElse(0);
        double width = WIDTH_PX - left - RIGHT_PX;
        double bottom = TOP_PX + rowPx * rows.size();
        drawCells(canvas, left, width / values[0].length, rowPx);
        canvas.path(Canvas.box(left, TOP_PX, width, bottom - TOP_PX), Canvas.stroke(Colours.GREY, 0.8));
        for (int row = 0; row < rows.size(); row += (int) Math.ceil(LEAST_LABEL_PX / rowPx)) {
            canvas.text(
                    left - 4, TOP_PX + (row + 0.5) * rowPx, "end", names.get(row), labelPx, Canvas.fill(Colours.INK));
        }
        for (double tick : x.ticks(12)) {
            double at = left + x.share(tick) * width;
            canvas.line(at, bottom, at, bottom + 4, Canvas.stroke(Colours.GREY, 1));
            canvas.text(at, bottom + 12, "middle", Words.number(tick));
        }
        canvas.text(left + width / 2, bottom + 28, "middle", x.title());
        double barPx = Math.max(90, Math.min(220, bottom - TOP_PX));
        canvas.colourBar(WIDTH_PX - RIGHT_PX + 12, TOP_PX, barPx, limit, scaleTitle, true);
        return canvas.svg(WIDTH_PX, Math.max(bottom + BOTTOM_PX, barPx + 2 * TOP_PX), description);
    }

    /** One path for each colour, with equal neighbours merged, keeps 20,000 cells small and quick to print. */
    private void drawCells(Canvas canvas, double left, double columnPx, double rowPx) {
        Map<Integer, StringBuilder> byStep = new TreeMap<>();
        StringBuilder outline = new StringBuilder();
        for (int row = 0; row < values.length; row++) {
            double top = TOP_PX + row * rowPx;
            int runStart = 0;
            for (int column = 0; column < values[row].length; column++) {
                int step = Colours.step(values[row][column], limit);
                if (column + 1 == values[row].length || Colours.step(values[row][column + 1], limit) != step) {
                    byStep.computeIfAbsent(step, any -> new StringBuilder())
                            .append(Canvas.box(
                                    left + runStart * columnPx, top, (column + 1 - runStart) * columnPx, rowPx));
                    runStart = column + 1;
                }
                for (int side = 0; side < 2 && isOutlined(row, column); side++) {
                    if (!isOutlined(row - 1 + 2 * side, column)) {
                        outline.append("M" + Canvas.point(left + column * columnPx, top + side * rowPx) + "h"
                                + Canvas.number(columnPx));
                    }
                    if (!isOutlined(row, column - 1 + 2 * side)) {
                        outline.append("M" + Canvas.point(left + (column + side) * columnPx, top) + "v"
                                + Canvas.number(rowPx));
                    }
                }
            }
        }
        byStep.forEach((step, cells) ->
                canvas.path(cells, Canvas.fill(Colours.diverging(step)) + " shape-rendering=\"crispEdges\""));
        canvas.path(outline, Canvas.stroke("#000", 1.1) + " stroke-linecap=\"square\"");
    }

    private boolean isOutlined(int row, int column) {
        return row >= 0
                && row < values.length
                && column >= 0
                && column < values[row].length
                && Math.abs(values[row][column]) > outlineAbove;
    }
}
