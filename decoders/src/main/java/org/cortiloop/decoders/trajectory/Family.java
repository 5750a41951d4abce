package org.cortiloop.decoders.trajectory;

/** The three models of Gunduz and others (2007). */
public enum Family {
    WIENER("Wiener filter"),
    ESN("ESN"),
    LEAKY("Leaky ESN");

    private final String title;

    Family(String title) {
        this.title = title;
    }

    public String title() {
        return title;
    }
}
