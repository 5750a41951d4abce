package org.cortiloop.drivers.pentusa;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.cortiloop.drivers.amplifier.SignalSource;

/** The emulator's end of an {@link EmulatorLink}: answers one driver's calls from an RX5 of its own. */
final class EmulatedRack {
    private static final int STOCK_RING_FRAMES = 2000;
    /** Two seconds, so that a busy machine can show the demo. */
    private static final int LONG_RING_FRAMES = 24_000;
    /** The circuit runs on while nobody calls. */
    private static final int IDLE_MS = 20;

    private static final double OPTIBIT_BYTES_PER_S = 4e6;
    private static final long PAUSE_EVERY_NS = 2_000_000_000L;

    private final Set<Quirk> quirks;
    private final EmulatedRx5 device;
    private final DataInputStream calls;
    private final DataOutputStream answers;
    private final ByteBuffer bytes = ByteBuffer.allocate(EmulatorLink.MOST_WORDS * Float.BYTES);
    private long pausedNs = System.nanoTime();

    /** The oddities that it can show. */
    enum Quirk {
        /** Rings of 2000 frames, as BCI2000's circuits have. */
        STOCK_BUFFERS,
        /** Reads take as long as TDT gives for Optibit. */
        SLOW_LINK,
        /** Now and then a read takes longer than the rings last. */
        OVERRUN
    }

    EmulatedRack(SignalSource source, Socket driver, Set<Quirk> quirks) throws IOException {
        this.quirks = quirks;
        device = new EmulatedRx5(source, quirks.contains(Quirk.STOCK_BUFFERS) ? STOCK_RING_FRAMES : LONG_RING_FRAMES);
        driver.setSoTimeout(IDLE_MS);
        calls = new DataInputStream(new BufferedInputStream(new Waiting(driver.getInputStream())));
        answers = new DataOutputStream(new BufferedOutputStream(driver.getOutputStream(), 1 << 16));
    }

    /** Until the driver leaves, which ends it with an exception. */
    void serve() throws IOException, InterruptedException {
        answers.writeUTF(EmulatorLink.GREETING);
        while (true) {
            answers.flush();
            EmulatedRx5.Answer answer = takeCall();
            bytes.asFloatBuffer().put(answer.words(), answer.from(), answer.count());
            if (quirks.contains(Quirk.SLOW_LINK)) {
                LockSupport.parkNanos((long) (1e9 * answer.count() * Float.BYTES / OPTIBIT_BYTES_PER_S));
            }
            answers.writeDouble(answer.number());
            answers.writeInt(answer.count());
            answers.write(bytes.array(), 0, answer.count() * Float.BYTES);
            answers.writeUTF(answer.text());
        }
    }

    private EmulatedRx5.Answer takeCall() throws IOException, InterruptedException {
        String method = calls.readUTF();
        List<String> texts = new ArrayList<>(1);
        List<Double> numbers = new ArrayList<>(2);
        for (int left = calls.readUnsignedByte(); left > 0; left--) {
            switch (calls.readUnsignedByte()) {
                case EmulatorLink.WHOLE -> numbers.add((double) calls.readInt());
                case EmulatorLink.REAL -> numbers.add((double) calls.readFloat());
                case EmulatorLink.TEXT -> texts.add(calls.readUTF());
                case EmulatorLink.FLOATS -> {}
                default -> throw new IOException("The client is no Cortiloop");
            }
        }
        if (quirks.contains(Quirk.OVERRUN)
                && method.equals("ReadTag")
                && System.nanoTime() - pausedNs > PAUSE_EVERY_NS) {
            Thread.sleep((long) (1.2 * device.ringMs()));
            pausedNs = System.nanoTime();
        }
        return device.call(method, texts, numbers);
    }

    /** Waits for as long as it takes, and keeps the device up to date meanwhile. */
    private final class Waiting extends FilterInputStream {
        Waiting(InputStream in) {
            super(in);
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            while (true) {
                try {
                    return in.read(into, offset, length);
                } catch (SocketTimeoutException nobodyCalls) {
                    device.catchUp();
                }
            }
        }
    }
}
