package org.cortiloop.drivers.xdf;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cortiloop.drivers.parsing.BinaryFile;
import org.cortiloop.drivers.parsing.FileLimits;

/**
 * Walks a file's chunks, and sorts them by stream. After damage it goes on at the next boundary chunk.
 *
 * <pre>
 * "XDF:"  then for each chunk:  varint length (with the tag)  uint16 tag  [uint32 stream id]  content
 * </pre>
 */
final class Chunks {
    private static final int STREAM_HEADER = 2;
    private static final int SAMPLES = 3;
    private static final int CLOCK_OFFSET = 4;
    private static final long BOUNDARY_START = Long.reverseBytes(0x43A546DCCBF5410FL);
    private static final long BOUNDARY_END = Long.reverseBytes(0xB30ED5467383CBE4L);
    private static final int BOUNDARY_BYTES = 16;
    private static final int MAX_STREAMS = 1024;

    private final BinaryFile file;
    private final Map<Integer, XdfStream> streams = new LinkedHashMap<>();
    private long headerBytes;

    private Chunks(BinaryFile file) {
        this.file = file;
    }

    static List<XdfStream> streamsOf(BinaryFile file, List<String> warnings) throws IOException {
        Chunks chunks = new Chunks(file);
        long firstDamage = -1;
        for (long position = 4; position < file.size(); ) {
            try {
                position = chunks.read(position);
            } catch (ChunkCursor.Damage damage) {
                firstDamage = firstDamage < 0 ? position : firstDamage;
                position = chunks.afterNextBoundary(position);
            }
        }
        if (firstDamage >= 0) {
            warnings.add("The file is damaged or cut short at byte " + firstDamage
                    + "; what could be read around that was kept.");
        }
        return List.copyOf(chunks.streams.values());
    }

    /** Returns where the next chunk starts. */
    private long read(long position) throws IOException {
        ChunkCursor head = new ChunkCursor(file, position, file.size());
        long length = head.varint();
        if (length < Short.BYTES || length > head.remaining()) {
            throw new ChunkCursor.Damage(position);
        }
        ChunkCursor content = new ChunkCursor(file, head.position(), head.position() + length);
        int tag = content.take(Short.BYTES).getChar();
        if (tag >= STREAM_HEADER && tag <= CLOCK_OFFSET) {
            int id = content.take(Integer.BYTES).getInt();
            XdfStream stream = streams.get(id);
            if (tag == STREAM_HEADER && stream == null) {
                FileLimits.requireRoom(streams.size(), MAX_STREAMS, "streams");
                headerBytes += length;
                FileLimits.requireHeaderSize(headerBytes);
                streams.put(
                        id,
                        new XdfStream(XdfStreamHeader.parse(content.text(content.remaining()), "at byte " + position)));
            } else if (stream == null) {
                throw new ChunkCursor.Damage(position);
            } else if (tag == SAMPLES && content.varint() > 0) {
                stream.addChunk(position);
            } else if (tag == CLOCK_OFFSET) {
                ByteBuffer pair = content.take(2L * Double.BYTES);
                stream.clock.add(position, pair.getDouble(), pair.getDouble());
            }
        }
        return head.position() + length;
    }

    private long afterNextBoundary(long from) throws IOException {
        for (long at = from; at + BOUNDARY_BYTES <= file.size(); at++) {
            ByteBuffer bytes = file.at(at, BOUNDARY_BYTES);
            if (bytes.getLong() == BOUNDARY_START && bytes.getLong() == BOUNDARY_END) {
                return at + BOUNDARY_BYTES;
            }
        }
        return file.size();
    }
}
