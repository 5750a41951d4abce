package org.cortiloop.drivers.pentusa;

import com.sun.jna.Pointer;
import java.io.IOException;

/**
 * One of TDT's automation objects, called by the names of its methods. An argument is an {@code Integer}, a
 * {@code Float}, a {@code String}, or a {@link Pointer} to floats that the method fills in.
 */
interface TdtControl extends AutoCloseable {
    /** A method with its arguments, to be called again and again without allocating. */
    interface Prepared {
        void setInt(int argument, int value);

        double number() throws IOException;
    }

    /** Where a connection gets its two objects, the bus first. One thread makes all calls. */
    interface Maker {
        default void enter() {}

        TdtControl bus() throws IOException;

        TdtControl processor() throws IOException;

        default void leave() {}
    }

    double number(String method, Object... arguments) throws IOException;

    String text(String method, Object... arguments) throws IOException;

    Prepared prepare(String method, Object... arguments) throws IOException;

    @Override
    void close();
}
