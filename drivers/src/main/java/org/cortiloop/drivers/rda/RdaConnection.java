package org.cortiloop.drivers.rda;

import java.net.ProtocolException;
import java.nio.ByteBuffer;
import org.cortiloop.drivers.amplifier.AmplifierStatus;
import org.cortiloop.drivers.amplifier.SampleSink;
import org.cortiloop.dsp.input.Words;

/** What one connection to Recorder does with its bytes and with its silence. It knows no socket and no clock. */
final class RdaConnection {
    /** How long after a connection's end the next is tried, and how often {@link #watch} is due. */
    static final long RETRY_MS = 500, WATCH_MS = 100;

    /** A pulled cable closes nothing, so a connection that stays silent for this many stall times is given up. */
    private static final int STALLS_BEFORE_RECONNECTING = 5;

    private final RdaStatus status;
    private final double stallMs;
    private final RdaDecoder decoder;
    private final RdaFramer framer;
    private long connectedNs;
    private boolean givenUp;

    RdaConnection(SampleSink sink, RdaStatus status, double stallMs) {
        this.status = status;
        this.stallMs = stallMs;
        decoder = new RdaDecoder(sink, status);
        framer = new RdaFramer(decoder);
    }

    /** Whether the socket should be closed. */
    boolean isGivenUp() {
        return givenUp;
    }

    void onConnected(long nowNs) {
        connectedNs = nowNs;
        status.connected();
    }

    void onBytes(ByteBuffer bytes, long arrivalNs) {
        try {
            if (!givenUp) {
                framer.accept(bytes, arrivalNs);
            }
        } catch (ProtocolException e) {
            status.garbled(Words.reason(e));
            givenUp = true;
        }
    }

    void onFailure(Throwable cause) {
        status.unreachable(Words.reason(cause));
        givenUp = true;
    }

    void onClosed() {
        if (!givenUp) {
            status.lost();
        }
    }

    void watch(long nowNs) {
        boolean acquiring = decoder.isAcquiring();
        double silentMs = (double) (nowNs - (acquiring ? decoder.lastDataNs() : connectedNs)) / 1e6;
        if (silentMs < stallMs || status.state() == AmplifierStatus.State.IDLE) {
            return;
        }
        if (acquiring) {
            status.stalled();
            givenUp |= silentMs > STALLS_BEFORE_RECONNECTING * stallMs;
        } else {
            status.monitoringOff();
        }
    }
}
