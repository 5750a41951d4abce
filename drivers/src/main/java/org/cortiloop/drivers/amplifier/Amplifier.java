package org.cortiloop.drivers.amplifier;

/** A connection to one device. It keeps trying, and says how it fares, until it is closed. */
public interface Amplifier extends Onlooker, AutoCloseable {
    /** Returns at once. From then on one thread of the driver's own calls the sink. */
    void start(SampleSink sink);

    /** The sink hears nothing more once this has returned. */
    @Override
    void close();
}
