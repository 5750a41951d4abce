package org.cortiloop.drivers.rda;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.cortiloop.drivers.amplifier.SampleSink;

/** The RDA driver without its socket, thread and clock, for a simulation that supplies those. */
public final class RdaClient {
    public static final long RETRY_MS = RdaConnection.RETRY_MS, WATCH_MS = RdaConnection.WATCH_MS;

    private final SampleSink sink;
    private final RdaStatus status;
    private final double stallMs;
    private RdaConnection connection;

    public RdaClient(SampleSink sink, String address, double stallMs) {
        this.sink = sink;
        this.stallMs = stallMs;
        status = new RdaStatus(sink, address);
    }

    public static ByteBuffer stop(RdaEncoder encoder) {
        return encoder.message(RdaWire.STOP);
    }

    public static ByteBuffer keepAlive(RdaEncoder encoder) {
        return encoder.message(RdaWire.KEEP_ALIVE);
    }

    /** Gives an encoded block another number. */
    public static ByteBuffer renumber(ByteBuffer data, int block) {
        return data.order(ByteOrder.LITTLE_ENDIAN).putInt(RdaWire.HEADER_BYTES, block);
    }

    public void onRefused() {
        status.refused();
    }

    public void onConnected(long nowNs) {
        connection = new RdaConnection(sink, status, stallMs);
        connection.onConnected(nowNs);
    }

    public void onBytes(ByteBuffer bytes, long nowNs) {
        connection.onBytes(bytes, nowNs);
    }

    public void watch(long nowNs) {
        connection.watch(nowNs);
    }

    public void onClosed() {
        connection.onClosed();
    }

    public boolean isGivenUp() {
        return connection.isGivenUp();
    }
}
