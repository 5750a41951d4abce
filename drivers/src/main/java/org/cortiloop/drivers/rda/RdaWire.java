package org.cortiloop.drivers.rda;

/**
 * The constants of RDA. Numbers are little-endian, with no padding.
 *
 * <pre>
 * every message  | GUID 16 | length u32, header included | type u32 |
 * Start          | channels u32 | interval in µs f64 | resolutions f64... | names, each ended by 0 |
 * Data           | block u32 | frames u32 | markers u32 | samples i16 or f32... | marker records |
 * marker record  | length u32 | position i32 | duration u32 | channel i32 | type, 0 | description, 0 |
 * Impedances     | electrodes u32 | for each: x f32, y f32, kΩ i32, UTF-16 name |
 * Info           | version f64 | channels u32 | interval f64 | resolutions f64... | UTF-16 names | UTF-16 units |
 * </pre>
 */
final class RdaWire {
    static final long GUID_FIRST_HALF = 0x4C86_C996_4358_458EL;
    static final long GUID_SECOND_HALF = 0x5014_C9F6_BB98_4AAFL;

    static final int LENGTH_OFFSET = 16;
    static final int TYPE_OFFSET = 20;
    static final int HEADER_BYTES = 24;
    static final int MARKER_HEADER_BYTES = 16;
    /** Twelve times a 40 ms block of 1,024 channels at 30 kHz. */
    static final int MAX_MESSAGE_BYTES = 64 << 20;

    static final int START = 1;
    static final int DATA_16 = 2;
    static final int STOP = 3;
    static final int DATA_32 = 4;
    static final int NEW_STATE = 5;
    static final int IMPEDANCE_BEGIN = 6;
    static final int IMPEDANCE_VALUES = 7;
    static final int IMPEDANCE_END = 8;
    static final int INFO = 9;
    static final int KEEP_ALIVE = 10_000;
    static final int PYCORDER_TEST = 100_000;

    static final int FLOAT_PORT = 51_244;
    static final int INT16_PORT = 51_234;

    private RdaWire() {}
}
