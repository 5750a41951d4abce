package org.cortiloop.drivers.gusbamp;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** The amplifiers that one of the vendor's libraries can reach. */
interface GusbampLibrary {
    List<String> serials() throws IOException;

    /** Empty if the unit is absent or in use. */
    Optional<Unit> open(String serial, GusbampSettings settings, boolean master);

    /** One open amplifier. */
    interface Unit {
        /** What {@link #await} returns when a block came incomplete; that block is gone. */
        int LOST = -1;

        /** Of one input, from 1; empty where the library's answer cannot be interpreted. It upsets the configuration. */
        OptionalDouble impedanceKohm(int input) throws IOException;

        void configure() throws IOException;

        void start() throws IOException;

        /** Waits a tenth of a second at the most, and returns how many scans are ready, or {@link #LOST}. */
        int await() throws IOException;

        /** Moves scans that are ready into the array. */
        void take(float[] values, int scans) throws IOException;

        /** Does nothing unless it was started. */
        void stop();

        void close();
    }
}
