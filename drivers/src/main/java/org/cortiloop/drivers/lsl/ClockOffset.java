package org.cortiloop.drivers.lsl;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.SocketTimeoutException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SplittableRandom;

/**
 * How an outlet's clock stands to ours.
 *
 * @param seconds added to the outlet's stamps, gives this machine's time
 * @param uncertaintyS the round trip of the probe that it rests on
 */
record ClockOffset(double seconds, double uncertaintyS) {
    private static final int PROBES = 8;
    private static final int LEAST_REPLIES = 6;
    private static final int REPLY_TIMEOUT_MS = 64;
    private static final double FURTHEST_S = 1e12;
    private static final double COARSEST_TICK_S = 0.016;

    /** One wave of probes, of which the quickest counts. Empty if too few came back. */
    static Optional<ClockOffset> measure(FoundStream stream) throws IOException {
        List<ClockOffset> estimates = new ArrayList<>();
        int wave = new SplittableRandom().nextInt(Integer.MAX_VALUE);
        DatagramPacket reply = new DatagramPacket(new byte[256], 256);
        try (DatagramSocket socket = new DatagramSocket(0, stream.host().isLoopbackAddress() ? stream.host() : null)) {
            socket.setSoTimeout(REPLY_TIMEOUT_MS);
            for (int probe = 0; probe < PROBES; probe++) {
                byte[] message = ("LSL:timedata" + LslWire.LINE_END + wave + " "
                                + text(LslWire.seconds(System.nanoTime())) + LslWire.LINE_END)
                        .getBytes(StandardCharsets.US_ASCII);
                try {
                    socket.send(new DatagramPacket(message, message.length, stream.host(), stream.servicePort()));
                    socket.receive(reply);
                    double receivedS = LslWire.seconds(System.nanoTime());
                    of(new String(reply.getData(), 0, reply.getLength(), StandardCharsets.US_ASCII), wave, receivedS)
                            .ifPresent(estimates::add);
                } catch (SocketTimeoutException lost) {
                    // A few may be.
                }
            }
        }
        return estimates.size() < LEAST_REPLIES
                ? Optional.empty()
                : estimates.stream().min(Comparator.comparingDouble(ClockOffset::uncertaintyS));
    }

    /** The reply holds the wave, and the times at which the probe left, arrived and was answered. */
    static Optional<ClockOffset> of(String reply, int wave, double receivedS) {
        String[] fields = reply.strip().split(" +");
        if (fields.length != 4
                || !fields[0].equals(Integer.toString(wave))
                || !Arrays.stream(fields).allMatch(field -> field.matches("-?\\d+(\\.\\d*)?([eE][-+]?\\d{1,2})?"))) {
            return Optional.empty();
        }
        double outS = Double.parseDouble(fields[1]) - Double.parseDouble(fields[2]);
        double backS = receivedS - Double.parseDouble(fields[3]);
        // The shortest round trip wins, so an impossible one would outvote all sound ones.
        return Math.abs(outS) < FURTHEST_S && Math.abs(backS) < FURTHEST_S && backS - outS > -COARSEST_TICK_S
                ? Optional.of(new ClockOffset((outS + backS) / 2, Math.max(0, backS - outS)))
                : Optional.empty();
    }

    static String text(double seconds) {
        return String.format(Locale.ROOT, "%.9f", seconds);
    }

    /** What turns this outlet's stamps into the other's. Two outlets on one clock get exactly 0. */
    double relativeTo(ClockOffset other) {
        double differenceS = seconds - other.seconds;
        return Math.abs(differenceS) <= (uncertaintyS + other.uncertaintyS) / 2 ? 0 : differenceS;
    }
}
