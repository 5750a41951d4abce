package org.cortiloop.drivers.lsl;

import io.netty.buffer.ByteBuf;
import java.net.ProtocolException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import org.cortiloop.drivers.net.TcpClient;
import org.cortiloop.dsp.input.InputException;

/** The feed of one stream, from the request to its samples. It never waits; numeric samples allocate nothing. */
final class Subscription {
    private static final int BUFFER_BYTES = 1 << 20;
    private static final int MAX_HEADER_BYTES = 8192;
    private static final int MAX_STRING_BYTES = 1 << 16;
    private static final double OUTLET_QUEUE_S = 30;
    private static final int LEAST_OUTLET_QUEUE = 3000;

    final FoundStream stream;
    final TcpClient.Link link;
    /** Of the sample that {@link #next} found, as are {@link #texts} and {@link #stampS()}. */
    final double[] values;

    final String[] texts;

    private final ByteBuf bytes;
    private boolean accepted;
    private int testsPassed;
    private boolean little;
    private double stampS;

    Subscription(TcpClient client, FoundStream stream) {
        this(
                stream,
                client.connect(
                        stream.dataAddress(), BUFFER_BYTES, request(stream).getBytes(StandardCharsets.UTF_8)));
    }

    /** Over a link on which the request has been made. */
    Subscription(FoundStream stream, TcpClient.Link link) {
        this.stream = stream;
        this.link = link;
        values = new double[stream.channelCount()];
        texts = new String[stream.format() == ChannelFormat.STRING ? stream.channelCount() : 0];
        bytes = link.bytes();
    }

    private static String request(FoundStream stream) {
        boolean floats = stream.format() == ChannelFormat.FLOAT32 || stream.format() == ChannelFormat.DOUBLE64;
        return String.join(
                LslWire.LINE_END,
                "LSL:streamfeed/" + LslWire.VERSION + " " + stream.uid(),
                "Native-Byte-Order: 1234",
                "Endian-Performance: 0",
                "Has-IEEE754-Floats: 1",
                "Supports-Subnormals: " + (floats ? 1 : 0),
                "Value-Size: " + stream.format().bytes(),
                "Data-Protocol-Version: " + LslWire.VERSION,
                "Max-Buffer-Length: " + (int) Math.max(LEAST_OUTLET_QUEUE, OUTLET_QUEUE_S * stream.rateHz()),
                "Max-Chunk-Length: 0",
                "",
                "");
    }

    double stampS() {
        return stampS;
    }

    boolean hasOpened() {
        return testsPassed == LslWire.TEST_OFFSETS.size();
    }

    /** Gets on with the handshake, and returns whether it is over. */
    private boolean open() throws ProtocolException {
        accepted = accepted || readHeader();
        while (accepted && testsPassed < LslWire.TEST_OFFSETS.size() && readSample(bytes.writerIndex())) {
            int offset = LslWire.TEST_OFFSETS.get(testsPassed);
            for (int c = 0; c < values.length; c++) {
                long expected = stream.format().testValue(c, offset);
                if (stampS != LslWire.TEST_STAMP_S
                        || (texts.length > 0
                                ? !texts[c].equals(Long.toString(expected))
                                : values[c] != (double) expected)) {
                    throw new ProtocolException("its test samples are wrong");
                }
            }
            stampS = 0;
            testsPassed++;
        }
        return hasOpened();
    }

    /** Moves to the next sample that lies wholly before the index; if there is none, makes room for more bytes. */
    boolean next(int endIndex) throws ProtocolException {
        if (open() && readSample(endIndex)) {
            return true;
        }
        if (bytes.discardReadBytes().writableBytes() == 0 && endIndex > bytes.capacity()) {
            throw new ProtocolException("a sample is longer than " + BUFFER_BYTES + " bytes");
        }
        return false;
    }

    private boolean readHeader() throws ProtocolException {
        int end = LslWire.endOf(LslWire.LINE_END + LslWire.LINE_END, bytes);
        if (end < 0) {
            // A refusal comes with no line end.
            if (bytes.readableBytes() > MAX_HEADER_BYTES || (link.ending() != null && bytes.isReadable())) {
                throw refusal();
            }
            return false;
        }
        String header = bytes.toString(0, end, StandardCharsets.ISO_8859_1);
        Map<String, String> headers = LslWire.headers(header);
        if (!header.matches("(?s)LSL/1\\d\\d 2\\d\\d .*")
                || !headers.getOrDefault("uid", stream.uid()).equalsIgnoreCase(stream.uid())) {
            throw refusal();
        }
        if (!headers.getOrDefault("data-protocol-version", "100").equals(Integer.toString(LslWire.VERSION))) {
            throw new InputException(
                    "The " + stream.title()
                            + " speaks data protocol 1.00, and Cortiloop only 1.10; update the liblsl of the program that publishes it.");
        }
        little = !headers.getOrDefault("byte-order", "").equals("4321");
        bytes.readerIndex(end);
        return true;
    }

    private ProtocolException refusal() {
        String opening = bytes.toString(0, Math.min(bytes.writerIndex(), 60), StandardCharsets.ISO_8859_1);
        return new ProtocolException("it answers '" + opening.replaceAll("(?s)[^ -~].*", "") + "'");
    }

    private boolean readSample(int endIndex) throws ProtocolException {
        int end = Math.min(endIndex, bytes.writerIndex());
        int start = bytes.readerIndex();
        if (start >= end) {
            return false;
        }
        int tag = bytes.getByte(start);
        if (tag != LslWire.STAMPED && tag != LslWire.DEDUCED) {
            throw new ProtocolException("a sample begins with " + tag);
        }
        int valuesAt = start + 1 + (tag == LslWire.STAMPED ? Double.BYTES : 0);
        int next = texts.length > 0 ? readTexts(valuesAt, end) : readNumbers(valuesAt, end);
        if (next < 0) {
            return false;
        }
        double periodS = stream.rateHz() > 0 ? 1 / stream.rateHz() : 0;
        stampS = tag == LslWire.STAMPED ? ChannelFormat.DOUBLE64.read(bytes, start + 1, little) : stampS + periodS;
        bytes.readerIndex(next);
        return true;
    }

    /** Returns where they end, or -1 if they have not all come; so does {@link #readTexts}. */
    private int readNumbers(int at, int end) {
        ChannelFormat format = stream.format();
        if (at + values.length * format.bytes() > end) {
            return -1;
        }
        for (int c = 0; c < values.length; c++) {
            values[c] = format.read(bytes, at + c * format.bytes(), little);
        }
        return at + values.length * format.bytes();
    }

    private int readTexts(int first, int end) throws ProtocolException {
        int at = first;
        for (int c = 0; c < texts.length; c++) {
            int width = at < end ? bytes.getUnsignedByte(at) : 1;
            if (Integer.bitCount(width) != 1 || width > Long.BYTES) {
                throw new ProtocolException("a string's length is " + width + " bytes wide");
            }
            if (at + 1 + width > end) {
                return -1;
            }
            long length = 0;
            for (int i = 0; i < width; i++) {
                length = (length << Byte.SIZE) | bytes.getUnsignedByte(at + 1 + (little ? width - 1 - i : i));
            }
            if (length < 0 || length > MAX_STRING_BYTES) {
                throw new ProtocolException("a string is longer than " + MAX_STRING_BYTES + " bytes");
            }
            at += 1 + width + (int) length;
            if (at > end) {
                return -1;
            }
            texts[c] = bytes.toString(at - (int) length, (int) length, StandardCharsets.UTF_8);
        }
        return at;
    }
}
