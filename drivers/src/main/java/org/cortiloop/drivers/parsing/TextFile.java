package org.cortiloop.drivers.parsing;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.regex.Pattern;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.TextDecoding;
import org.jspecify.annotations.Nullable;

/**
 * Text of any size, read by line or by word from any position. It may be UTF-8, UTF-16 or a code page, with any line
 * ends. Each piece is decoded on its own, so a file cut within a character loses only its last line.
 */
public final class TextFile {
    /** Three high bytes in a row, or a piece of UTF-8. */
    private static final Pattern UNLIKE_WESTERN_TEXT = Pattern.compile("[\\x80-\\xFF]{3}|\\xC3[\\x80-\\xBF]");

    private final BinaryFile file;
    private final int unitBytes;
    private final boolean bigEndian;
    private Charset codePage = TextDecoding.WINDOWS_1252;
    private long position;
    private char[] piece = new char[256];
    private boolean lineEnded;
    private boolean garbled;

    public TextFile(BinaryFile file) throws IOException {
        this.file = file;
        byte[] head = Arrays.copyOf(file.bytes(0, (int) Math.min(3, file.size())), 3);
        int pair = (head[0] & 0xFF) << 8 | (head[1] & 0xFF);
        boolean marked = pair == 0xFFFE || pair == 0xFEFF;
        unitBytes = marked || (file.size() >= 2 && (head[0] == 0) != (head[1] == 0)) ? 2 : 1;
        bigEndian = pair == 0xFEFF || head[0] == 0;
        if (marked) {
            position = 2;
        } else if (pair == 0xEFBB && head[2] == (byte) 0xBF) {
            position = 3;
        }
    }

    /** Sets how text that is not valid UTF-8 is read from here on; at first it is Windows-1252. */
    public void useCodePage(Charset charset) {
        codePage = charset;
    }

    public long position() {
        return position;
    }

    /** Goes back to an earlier {@link #position()}. */
    public void seek(long target) {
        position = target;
    }

    public boolean atEnd() {
        return position + unitBytes > file.size();
    }

    /** The rest of the line without its ending, or null at the end of the file. */
    public @Nullable String readLine() throws IOException {
        if (atEnd()) {
            return null;
        }
        String line = readUntil(false);
        lineEnded = !atEnd();
        skipLineEnd();
        return line;
    }

    /** Whether the line last read had an ending, rather than running into the end of the file. */
    public boolean lineEnded() {
        return lineEnded;
    }

    /** Whether some text was read in the code page, and does not look like a Western language. */
    public boolean looksGarbled() {
        return garbled;
    }

    /** The next word of this line, or null where the line has no more. */
    public @Nullable String readWord() throws IOException {
        while (peek() == ' ' || peek() == '\t') {
            position += unitBytes;
        }
        String word = readUntil(true);
        return word.isEmpty() ? null : word;
    }

    private void skipLineEnd() throws IOException {
        if (peek() == '\r') {
            position += unitBytes;
        }
        if (peek() == '\n') {
            position += unitBytes;
        }
    }

    private int peek() throws IOException {
        return atEnd() ? -1 : nextUnit(file.at(position, unitBytes));
    }

    private int nextUnit(ByteBuffer bytes) {
        if (unitBytes == 1) {
            return bytes.get() & 0xFF;
        }
        return bigEndian ? Character.reverseBytes(bytes.getChar()) : bytes.getChar();
    }

    private String readUntil(boolean blankEnds) throws IOException {
        int length = 0;
        while (!atEnd()) {
            ByteBuffer bytes = file.at(position, unitBytes);
            while (bytes.remaining() >= unitBytes) {
                int unit = nextUnit(bytes);
                if (unit == '\n' || unit == '\r' || (blankEnds && (unit == ' ' || unit == '\t'))) {
                    return decode(length);
                }
                if (length == piece.length) {
                    grow();
                }
                piece[length++] = (char) unit;
                position += unitBytes;
            }
        }
        return decode(length);
    }

    private void grow() {
        if (piece.length >= FileLimits.HEADER_BYTES) {
            throw new InputException("The line at byte " + position + " is longer than the limit of "
                    + (FileLimits.HEADER_BYTES >> 20) + " MiB; the file is probably damaged.");
        }
        piece = Arrays.copyOf(piece, piece.length * 2);
    }

    private String decode(int length) {
        String units = new String(piece, 0, length);
        int allBits = 0;
        for (int i = 0; i < length; i++) {
            allBits |= piece[i];
        }
        if (unitBytes == 2 || allBits < 0x80) {
            return units;
        }
        String decoded = decode(units.getBytes(StandardCharsets.ISO_8859_1), codePage);
        garbled |=
                decoded.length() == length && UNLIKE_WESTERN_TEXT.matcher(units).find();
        return decoded;
    }

    /** Reads bytes as UTF-8 if they are valid as such, and otherwise in the code page. */
    public static String decode(byte[] bytes, Charset codePage) {
        try {
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
        } catch (CharacterCodingException notUtf8) {
            return new String(bytes, codePage);
        }
    }
}
