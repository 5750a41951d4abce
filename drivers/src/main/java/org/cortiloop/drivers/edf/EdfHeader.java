package org.cortiloop.drivers.edf;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.cortiloop.drivers.parsing.BinaryFile;
import org.cortiloop.drivers.parsing.FileLimits;
import org.cortiloop.drivers.parsing.Numbers;
import org.cortiloop.drivers.parsing.SampleType;
import org.cortiloop.drivers.parsing.TextFile;
import org.cortiloop.drivers.parsing.Triggers;
import org.cortiloop.drivers.parsing.Unit;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.TextDecoding;

/**
 * The header of an EDF or BDF file.
 *
 * <pre>
 * 0 version  8 patient  88 recording  168 date  176 time  184 header bytes  192 variant
 * 236 records  244 seconds per record  252 signals  256 the signals, field by field
 * </pre>
 */
final class EdfHeader {
    static final int BLOCK_BYTES = 256;

    /** The fields of a signal, in their order. */
    enum Field {
        LABEL(16),
        TRANSDUCER(80),
        UNIT(8),
        PHYSICAL_MINIMUM(8),
        PHYSICAL_MAXIMUM(8),
        DIGITAL_MINIMUM(8),
        DIGITAL_MAXIMUM(8),
        PREFILTERING(80),
        SAMPLES_PER_RECORD(8),
        RESERVED(32);

        final int bytes;

        Field(int bytes) {
            this.bytes = bytes;
        }
    }

    final SampleType type;
    final String variant;
    final int headerBytes;
    final int recordBytes;
    final long recordCount;
    final List<EdfSignal> signals = new ArrayList<>();
    private final BigDecimal recordS;
    private final int signalCount;
    private final byte[] bytes;

    EdfHeader(BinaryFile file, List<String> warnings) throws IOException {
        byte[] fixed = file.bytes(0, BLOCK_BYTES);
        type = fixed[0] == (byte) 0xFF ? SampleType.INT24 : SampleType.INT16;
        String reserved = text(fixed, 192, 5).toUpperCase(Locale.ROOT);
        variant = (type == SampleType.INT24 ? "BDF" : "EDF")
                + (reserved.matches("[EB]DF\\+[CD]") ? reserved.substring(3) : "");
        signalCount = FileLimits.requireChannelCount(
                Numbers.requireWhole(text(fixed, 252, 4), "The number of signals at byte 252"));
        headerBytes = BLOCK_BYTES * (signalCount + 1);
        long statedBytes = Numbers.requireWhole(text(fixed, 184, 8), "The header size at byte 184");
        if (statedBytes != headerBytes) {
            throw new InputException("The header gives its size as " + statedBytes + " bytes, but " + signalCount
                    + " signals take " + headerBytes + "; the file is damaged, so export it again.");
        }
        bytes = file.bytes(0, headerBytes);
        recordS = Numbers.require(text(fixed, 244, 8), "The record duration at byte 244");
        recordBytes = readSignals(warnings);
        if (signals.stream().allMatch(signal -> signal.kind() == EdfSignal.Kind.ANNOTATIONS)) {
            throw new InputException(
                    "The file holds annotations but no signal; name the recording that it belongs to.");
        }
        if (recordS.signum() <= 0) {
            throw new InputException("The record duration at byte 244 must be above 0; export the file again.");
        }
        recordCount = countRecords(file.size() - headerBytes, warnings);
    }

    double rateHz(int samplesPerRecord) {
        return BigDecimal.valueOf(samplesPerRecord)
                .divide(recordS, MathContext.DECIMAL128)
                .doubleValue();
    }

    long position(long record, EdfSignal signal) {
        return headerBytes + record * recordBytes + signal.offsetBytes();
    }

    private long countRecords(long dataBytes, List<String> warnings) {
        long present = dataBytes / recordBytes;
        String stated = text(bytes, 236, 8);
        if (present == 0 && (dataBytes > 0 || Numbers.orNaN(stated) > 0)) {
            throw new InputException("The header announces records of " + recordBytes + " bytes, but only " + dataBytes
                    + " bytes follow it; the file is cut short or damaged.");
        }
        if (stated.equals("-1")) {
            warnings.add("The file was never closed; its " + present + " whole records were read.");
        } else if (Numbers.orNaN(stated) != (double) present) {
            warnings.add("The header announces " + Numbers.quote(stated) + " records, and the file holds " + present
                    + ", which were read.");
        }
        return present;
    }

    private int readSignals(List<String> warnings) {
        long offset = 0;
        for (int index = 0; index < signalCount; index++) {
            long samples = Numbers.requireWhole(
                    field(Field.SAMPLES_PER_RECORD, index), place(Field.SAMPLES_PER_RECORD, index));
            if (samples < 1 || offset + samples * type.bytes() > FileLimits.RECORD_BYTES) {
                throw new InputException(place(Field.SAMPLES_PER_RECORD, index) + " is " + samples
                        + ", and a record must take 1 sample to " + (FileLimits.RECORD_BYTES >> 20)
                        + " MiB; the file is probably damaged.");
            }
            signals.add(signal(index, (int) samples, (int) offset, warnings));
            offset += samples * type.bytes();
        }
        return (int) offset;
    }

    private EdfSignal signal(int index, int samples, int offset, List<String> warnings) {
        String label = field(Field.LABEL, index);
        if (label.matches("(?i)[EB]DF Annotations")) {
            return new EdfSignal(EdfSignal.Kind.ANNOTATIONS, Unit.NONE.channel(label, 0), samples, offset, 1, 0);
        }
        double low = number(Field.PHYSICAL_MINIMUM, index);
        double high = number(Field.PHYSICAL_MAXIMUM, index);
        double digitalLow = number(Field.DIGITAL_MINIMUM, index);
        double digitalHigh = number(Field.DIGITAL_MAXIMUM, index);
        double step = (high - low) / (digitalHigh - digitalLow);
        boolean calibrated = step != 0 && Double.isFinite(step);
        if (Triggers.isChannelName(label)) {
            // BioSemi's bits are in the stored integer, whatever range the header gives.
            boolean raw = !calibrated || (type == SampleType.INT24 && label.equalsIgnoreCase("Status"));
            return new EdfSignal(
                    EdfSignal.Kind.TRIGGERS,
                    Unit.NONE.channel(label, 0),
                    samples,
                    offset,
                    raw ? 1 : step,
                    raw ? 0 : low - digitalLow * step);
        }
        if (!calibrated) {
            warnings.add("Signal " + Numbers.quote(label)
                    + " has no valid range, so its values are the stored integers, without a unit.");
            return new EdfSignal(EdfSignal.Kind.SAMPLES, Unit.NONE.channel(label, 0), samples, offset, 1, 0);
        }
        Unit unit = Unit.of(field(Field.UNIT, index));
        double gain = step * unit.factor();
        double intercept = (low - digitalLow * step) * unit.factor();
        boolean symmetric = Math.abs(low + high) <= 1e-3 * Math.abs(high - low);
        double rail = Math.min(Math.abs(digitalLow * gain + intercept), Math.abs(digitalHigh * gain + intercept));
        return new EdfSignal(
                EdfSignal.Kind.SAMPLES, unit.channel(label, symmetric ? rail : 0), samples, offset, gain, intercept);
    }

    private double number(Field field, int index) {
        return Numbers.require(field(field, index), place(field, index)).doubleValue();
    }

    private String place(Field field, int index) {
        return "The field '" + field.name().toLowerCase(Locale.ROOT).replace('_', ' ') + "' of signal " + (index + 1);
    }

    private String field(Field field, int index) {
        int before = Arrays.stream(Field.values())
                .takeWhile(other -> other != field)
                .mapToInt(other -> other.bytes)
                .sum();
        return text(bytes, BLOCK_BYTES + before * signalCount + index * field.bytes, field.bytes);
    }

    private static String text(byte[] bytes, int offset, int length) {
        int end = offset;
        while (end < offset + length && bytes[end] != 0) {
            end++;
        }
        return TextFile.decode(Arrays.copyOfRange(bytes, offset, end), TextDecoding.WINDOWS_1252)
                .strip();
    }
}
