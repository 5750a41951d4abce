package org.cortiloop.server.plot;

import java.util.List;
import org.cortiloop.dsp.signal.ScalpSite;
import org.jspecify.annotations.Nullable;

/** One value for each contact, on a head where the names are of the 10-10 system and otherwise on a grid. */
public final class SiteMap implements Figure {
    private static final double SIDE_PX = 400, BAR_PX = 72, HEAD_PX = 176;

    /**
     * One contact.
     *
     * @param index its place in the grid, in reading order from 0
     */
    public record Site(String name, int index, double value, boolean ringed) {}

    private final List<Site> sites;
    private final @Nullable Integer gridColumns;
    private final String scaleTitle;
    private final double limit;
    private boolean signed = true;

    /** With no number of columns stated, a grid has 8 to a row, or more if it is large. */
    public SiteMap(List<Site> sites, @Nullable Integer gridColumns, String scaleTitle, double limit) {
        this.sites = List.copyOf(sites);
        this.gridColumns = gridColumns;
        this.scaleTitle = scaleTitle;
        this.limit = limit;
    }

    /** For values that cannot be negative: the key begins at 0. */
    public SiteMap fromZero() {
        signed = false;
        return this;
    }

    public boolean isScalp() {
        return gridColumns == null
                && ScalpSite.isCap(sites.stream().map(Site::name).toList());
    }

    public int columns() {
        return Math.min(places(), gridColumns != null ? gridColumns : 8 * (int) Math.ceil(Math.sqrt(places() / 128.0)));
    }

    @Override
    public String svg(String description) {
        Canvas canvas = new Canvas();
        double heightPx = Math.max(130, isScalp() ? drawHead(canvas) : drawGrid(canvas));
        double barPx = Math.min(200, heightPx - 20);
        canvas.colourBar(SIDE_PX + 8, (heightPx - barPx) / 2, barPx, limit, scaleTitle, signed);
        return canvas.svg(SIDE_PX + BAR_PX, heightPx, description);
    }

    private int places() {
        return sites.stream().mapToInt(Site::index).max().orElse(0) + 1;
    }

    private double drawHead(Canvas canvas) {
        double centre = SIDE_PX / 2;
        String outline = Canvas.stroke(Colours.GREY, 1.2);
        canvas.circle(centre, centre, HEAD_PX, outline);
        canvas.path("M" + Canvas.point(centre - 16, centre - HEAD_PX + 1) + "l16 -19l16 19", outline);
        canvas.text(centre - HEAD_PX + 10, 50, "start", "left");
        canvas.text(centre + HEAD_PX - 10, 50, "end", "right");
        for (Site site : sites) {
            ScalpSite.of(site.name())
                    .ifPresent(place ->
                            drawSite(canvas, site, centre + HEAD_PX * place.x(), centre - HEAD_PX * place.y(), 13));
        }
        return SIDE_PX;
    }

    private double drawGrid(Canvas canvas) {
        int columns = columns();
        int rows = (places() + columns - 1) / columns;
        double pitchPx = Math.min(44, Math.min(SIDE_PX / columns, 480.0 / rows));
        double left = (SIDE_PX - columns * pitchPx) / 2;
        for (Site site : sites) {
            int row = site.index() / columns;
            drawSite(
                    canvas,
                    site,
                    left + (site.index() % columns + 0.5) * pitchPx,
                    (row + 0.5) * pitchPx,
                    0.42 * pitchPx);
        }
        return rows * pitchPx;
    }

    private void drawSite(Canvas canvas, Site site, double x, double y, double radius) {
        int step = Colours.step(site.value(), limit);
        canvas.circle(x, y, radius, Canvas.fill(Colours.diverging(step)));
        canvas.circle(x, y, radius, site.ringed() ? Canvas.stroke("#000", 2.6) : Canvas.stroke("#aab1ba", 0.7));
        String name = Canvas.shortened(site.name().replaceFirst("(?i)^(EEG|ECoG|SEEG) +", ""), 7);
        double sizePx = Math.min(10, 1.8 * radius / Canvas.widthOf(name + " ", 1) * 1.15);
        canvas.text(
                x, y, "middle", name, sizePx, Canvas.fill(Math.abs(step) > Colours.STEPS / 2 ? "#fff" : Colours.INK));
    }
}
