package org.cortiloop.drivers.amplifier;

/** Stands in for a device, on loopback. */
public interface Emulator<S extends Record> extends AutoCloseable {
    /** Where it listens, for people. */
    String address();

    /** The settings with which the driver reaches it. */
    S settings();

    @Override
    void close();
}
