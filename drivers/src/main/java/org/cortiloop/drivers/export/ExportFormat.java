package org.cortiloop.drivers.export;

/** What a recording can be converted to. */
public enum ExportFormat {
    EDF("edf"),
    BDF("bdf"),
    BRAINVISION("vhdr"),
    BIDS(""),
    CSV("csv"),
    BCI2000("dat");

    private final String extension;

    ExportFormat(String extension) {
        this.extension = extension;
    }

    String extension() {
        return extension;
    }
}
