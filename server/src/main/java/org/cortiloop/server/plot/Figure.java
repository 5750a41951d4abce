package org.cortiloop.server.plot;

/** Something that draws itself. */
public interface Figure {
    /** One {@code svg} element, with a description for those who cannot see it. */
    String svg(String description);
}
