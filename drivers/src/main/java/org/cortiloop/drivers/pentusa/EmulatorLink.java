package org.cortiloop.drivers.pentusa;

import com.sun.jna.Pointer;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import org.cortiloop.dsp.input.Words;
import org.jspecify.annotations.Nullable;

/**
 * Carries the driver's automation calls to {@link PentusaEmulator}, over loopback. <b>The format is Cortiloop's own, and
 * no TDT product speaks it.</b> Numbers are big-endian, and a text is as {@link DataOutputStream#writeUTF} writes it.
 *
 * <pre>
 * greeting | text, from the emulator |
 * call     | method text | count u8 | for each argument: 'I' i32, 'F' f32, 'S' text, or 'P' for floats to fill in |
 * answer   | number f64 | count i32 | so many f32 for a 'P' | text |
 * </pre>
 */
final class EmulatorLink implements TdtControl, TdtControl.Maker {
    static final String GREETING = "Cortiloop's Pentusa emulator, link 1";
    static final int WHOLE = 'I', REAL = 'F', TEXT = 'S', FLOATS = 'P';
    /** No read of the driver is longer. */
    static final int MOST_WORDS = 1 << 17;

    private static final int PATIENCE_MS = 5000;

    private final int port;
    private final Socket socket = new Socket();
    private final ByteBuffer bytes = ByteBuffer.allocate(MOST_WORDS * Float.BYTES);
    private final FloatBuffer asFloats = bytes.asFloatBuffer();
    private final float[] words = new float[MOST_WORDS];
    private @Nullable DataInputStream answers;
    private @Nullable OutputStream calls;

    EmulatorLink(int port) {
        this.port = port;
    }

    @Override
    public TdtControl bus() throws IOException {
        try {
            socket.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), PATIENCE_MS);
            socket.setTcpNoDelay(true);
            socket.setSoTimeout(PATIENCE_MS);
            calls = socket.getOutputStream();
            answers = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
            if (!answers.readUTF().equals(GREETING)) {
                throw new IOException("something else does");
            }
            return this;
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /** The two objects' methods have different names, so one link serves both. */
    @Override
    public TdtControl processor() {
        return this;
    }

    @Override
    public void leave() {
        close();
    }

    @Override
    public double number(String method, Object... arguments) throws IOException {
        return prepare(method, arguments).number();
    }

    @Override
    public String text(String method, Object... arguments) throws IOException {
        Call call = new Call(method, arguments);
        call.number();
        return new String(bytes.array(), 0, call.textBytes, StandardCharsets.UTF_8);
    }

    @Override
    public Prepared prepare(String method, Object... arguments) throws IOException {
        return new Call(method, arguments);
    }

    @Override
    public void close() {
        try {
            socket.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private IOException failure(IOException cause) {
        String reason = cause instanceof EOFException ? "closed by the other side" : Words.reason(cause);
        return new IOException(
                "No Pentusa emulator answers on port " + port + " (" + reason
                        + "); start 'cortiloop emulate pentusa', and check amplifier.emulatorPort.",
                cause);
    }

    private final class Call implements Prepared {
        private final ByteBuffer request;
        private final int[] places;
        private @Nullable Pointer floats;
        private int textBytes;

        Call(String method, Object[] arguments) throws IOException {
            ByteArrayOutputStream written = new ByteArrayOutputStream();
            DataOutputStream out = new DataOutputStream(written);
            out.writeUTF(method);
            out.writeByte(arguments.length);
            places = new int[arguments.length];
            for (int i = 0; i < arguments.length; i++) {
                places[i] = out.size() + 1;
                if (arguments[i] instanceof Integer whole) {
                    out.writeByte(WHOLE);
                    out.writeInt(whole);
                } else if (arguments[i] instanceof Float real) {
                    out.writeByte(REAL);
                    out.writeFloat(real);
                } else if (arguments[i] instanceof Pointer pointer) {
                    out.writeByte(FLOATS);
                    floats = pointer;
                } else {
                    out.writeByte(TEXT);
                    out.writeUTF((String) arguments[i]);
                }
            }
            request = ByteBuffer.wrap(written.toByteArray());
        }

        @Override
        public void setInt(int argument, int value) {
            request.putInt(places[argument], value);
        }

        @Override
        public double number() throws IOException {
            DataInputStream in = Objects.requireNonNull(answers);
            try {
                Objects.requireNonNull(calls).write(request.array());
                double number = in.readDouble();
                int count = in.readInt();
                if (count < 0 || count > (floats == null ? 0 : MOST_WORDS)) {
                    throw new IOException("its answer is damaged");
                }
                if (floats != null) {
                    in.readFully(bytes.array(), 0, count * Float.BYTES);
                    asFloats.get(0, words, 0, count);
                    floats.write(0, words, 0, count);
                }
                textBytes = in.readUnsignedShort();
                in.readFully(bytes.array(), 0, textBytes);
                return number;
            } catch (IOException e) {
                throw failure(e);
            }
        }
    }
}
