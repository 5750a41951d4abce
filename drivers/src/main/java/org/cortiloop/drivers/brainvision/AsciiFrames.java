package org.cortiloop.drivers.brainvision;

import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.StringTokenizer;
import org.cortiloop.drivers.parsing.BinaryFile;
import org.cortiloop.drivers.parsing.BlockedFrames;
import org.cortiloop.drivers.parsing.FrameReader;
import org.cortiloop.drivers.parsing.LongList;
import org.cortiloop.drivers.parsing.Numbers;
import org.cortiloop.drivers.parsing.TextFile;
import org.cortiloop.dsp.input.InputException;

/** Samples as text: a line per frame, or a line per channel. One pass checks them and notes where each block starts. */
final class AsciiFrames implements FrameReader {

    private final TextFile text;
    private final String fileName;
    private final double[] gains;
    private final boolean vectorized;
    private final boolean decimalComma;
    private final long skipColumns;
    private final int blockFrames;
    /** One list for each channel if vectorized, otherwise a single one. */
    private final List<LongList> blockStarts = new ArrayList<>();

    private long line = 1;
    private long sampleCount;

    AsciiFrames(
            BinaryFile file,
            String fileName,
            VhdrHeader header,
            boolean vectorized,
            double[] gains,
            List<String> warnings)
            throws IOException {

        this.fileName = fileName;
        this.gains = gains;
        this.vectorized = vectorized;
        text = new TextFile(file);
        decimalComma = header.text(VhdrHeader.ASCII, "DecimalSymbol").equals(",");
        skipColumns = header.count(VhdrHeader.ASCII, "SkipColumns");
        blockFrames = BlockedFrames.framesPerBlock(gains.length);
        long skipLines = header.count(VhdrHeader.ASCII, "SkipLines");
        while (line <= skipLines && text.readLine() != null) {
            line++;
        }
        if (vectorized) {
            indexChannelLines();
        } else {
            indexFrameLines(warnings);
        }
    }

    long sampleCount() {
        return sampleCount;
    }

    private void indexFrameLines(List<String> warnings) throws IOException {
        LongList starts = new LongList();
        blockStarts.add(starts);
        for (; !text.atEnd(); line++) {
            long start = text.position();
            List<String> words = wordsOfLine();
            if (words.isEmpty()) {
                continue;
            }
            if (words.size() < gains.length && !text.lineEnded()) {
                warnings.add(fileName + " is cut short in line " + line + ", which was left out.");
                return;
            }
            if (words.size() != gains.length) {
                throw new InputException("Line " + line + " of " + fileName + " has " + words.size() + " values for "
                        + gains.length + " channels; check SkipLines and SkipColumns in the header.");
            }
            words.forEach(this::value);
            if (sampleCount++ % blockFrames == 0) {
                starts.add(start);
            }
        }
    }

    private List<String> wordsOfLine() throws IOException {
        String row = Objects.requireNonNullElse(text.readLine(), "");
        List<String> words = new ArrayList<>();
        for (StringTokenizer tokens = new StringTokenizer(row, decimalComma ? " \t;" : " \t;,");
                tokens.hasMoreTokens(); ) {
            words.add(tokens.nextToken());
        }
        return words.subList((int) Math.min(skipColumns, words.size()), words.size());
    }

    private void indexChannelLines() throws IOException {
        for (; blockStarts.size() < gains.length; line++) {
            if (text.atEnd()) {
                throw new InputException(fileName + " has lines for only " + blockStarts.size() + " of " + gains.length
                        + " channels; copy or export it again.");
            }
            LongList starts = new LongList();
            long count = -skipColumns;
            long start = text.position();
            for (String word = text.readWord(); word != null; word = text.readWord(), count++) {
                if (count >= 0) {
                    value(word);
                    if (count % blockFrames == 0) {
                        starts.add(start);
                    }
                }
                start = text.position();
            }
            text.readLine();
            if (count > 0) {
                if (!blockStarts.isEmpty() && count != sampleCount) {
                    throw new InputException("Line " + line + " of " + fileName + " has " + count
                            + " values, and the lines before it have " + sampleCount
                            + "; copy or export the file again.");
                }
                sampleCount = count;
                blockStarts.add(starts);
            }
        }
    }

    private double value(String word) {
        double value = Numbers.orNaN(word);
        if (Double.isNaN(value) && !word.equalsIgnoreCase("NaN")) {
            throw new InputException("Line " + line + " of " + fileName + " holds " + Numbers.quote(word)
                    + ", which is no number; check SkipLines and SkipColumns in the header.");
        }
        return value;
    }

    @Override
    public void read(long firstFrame, int frameCount, float[] frames) throws IOException {
        int block = (int) (firstFrame / blockFrames);
        if (vectorized) {
            for (int c = 0; c < gains.length; c++) {
                text.seek(blockStarts.get(c).get(block));
                for (int frame = 0; frame < frameCount; frame++) {
                    frames[frame * gains.length + c] =
                            (float) (value(Objects.requireNonNullElse(text.readWord(), "")) * gains[c]);
                }
            }
            return;
        }
        text.seek(blockStarts.get(0).get(block));
        for (int at = 0; at < frameCount * gains.length; ) {
            if (text.atEnd()) {
                throw new EOFException(fileName + " changed while it was read");
            }
            for (String word : wordsOfLine()) {
                frames[at] = (float) (value(word) * gains[at % gains.length]);
                at++;
            }
        }
    }
}
