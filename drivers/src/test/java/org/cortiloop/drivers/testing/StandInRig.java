package org.cortiloop.drivers.testing;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.HexFormat;

/** A rig whose device is a {@link StandIn}. */
public abstract class StandInRig<S extends Record> implements DeviceRig<S> {
    public final StandIn device;

    protected StandInRig(String source, String fileName) {
        device = new StandIn(source, fileName);
    }

    @Override
    public boolean isStreaming() {
        return device.isStreaming();
    }

    @Override
    public boolean isHeld() {
        return device.isHeld();
    }

    @Override
    public void send(float[] frames, int[] triggers) {
        device.push(frames, triggers);
    }

    /** Sends a block whose first frame begins with these little-endian floats. */
    protected final void sendHex(String hex, int columns) {
        FloatBuffer known = ByteBuffer.wrap(HexFormat.ofDelimiter(" ").parseHex(hex))
                .order(ByteOrder.LITTLE_ENDIAN)
                .asFloatBuffer();
        float[] frames = new float[BLOCK * columns];
        known.get(frames, 0, known.remaining());
        device.push(frames, new int[BLOCK]);
    }

    @Override
    public void unplug() {
        device.plug(false);
    }

    @Override
    public void plugIn() {
        device.plug(true);
    }

    @Override
    public void close() {
        device.close();
    }
}
