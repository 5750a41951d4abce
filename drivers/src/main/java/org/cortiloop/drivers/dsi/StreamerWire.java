package org.cortiloop.drivers.dsi;

/**
 * The constants of DSI-Streamer's socket. Numbers are big-endian.
 *
 * <pre>
 * every packet | "@ABCD" | type u8 | payload length u16 | packet number u32 |
 * sample       | seconds f32 | counter u8 | ADC status 6 | sensors f32... | trigger f32 |
 * event        | code u32 | sender u32 | and, only with a text: its length u32 | ASCII |
 * </pre>
 */
final class StreamerWire {
    static final int PORT = 8844;

    static final byte MAGIC_FIRST = '@';
    static final int MAGIC_REST = 0x4142_4344;
    static final int TYPE_AT = 5;
    static final int LENGTH_AT = 6;
    static final int HEADER_BYTES = 12;
    static final int MAX_PAYLOAD_BYTES = 0xFFFF;

    static final int COUNTER_AT = 4;
    static final int VALUES_AT = 11;
    static final int TEXT_AT = 12;

    static final int NULL_PACKET = 0;
    static final int SAMPLE = 1;
    static final int EVENT = 5;
    static final int ACCELEROMETER = 130;

    static final int GREETING = 1;
    static final int DATA_START = 2;
    static final int DATA_STOP = 3;
    static final int SENSOR_MAP = 9;
    static final int DATA_RATE = 10;

    private StreamerWire() {}
}
