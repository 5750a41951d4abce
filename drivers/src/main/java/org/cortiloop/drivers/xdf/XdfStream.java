package org.cortiloop.drivers.xdf;

import java.io.IOException;
import java.util.List;
import org.cortiloop.drivers.parsing.BinaryFile;
import org.cortiloop.drivers.parsing.LongList;
import org.cortiloop.drivers.parsing.Numbers;

/** One stream of a file: its header, its clock, and where its chunks of samples are. */
final class XdfStream {
    /** Is shown each sample, and must move the cursor past its values. */
    interface Visitor {
        /** The time is on the recorder's clock. */
        void visit(ChunkCursor values, long position, double timeS, boolean firstOfChunk) throws IOException;
    }

    final XdfStreamHeader info;
    final ClockOffsets clock = new ClockOffsets();
    private final LongList chunks = new LongList();

    XdfStream(XdfStreamHeader info) {
        this.info = info;
    }

    /** @param position of a chunk of samples, at its length */
    void addChunk(long position) {
        chunks.add(position);
    }

    boolean hasSamples() {
        return chunks.size() > 0;
    }

    /** Goes through the samples once. A damaged chunk is read as far as it makes sense. */
    void forEachSample(BinaryFile file, List<String> warnings, Visitor visitor) throws IOException {
        clock.fit();
        double stepS = info.rateHz() > 0 ? 1 / info.rateHz() : 0;
        double stampS = 0;
        int damaged = 0;
        for (int chunk = 0; chunk < chunks.size(); chunk++) {
            try {
                ChunkCursor head = new ChunkCursor(file, chunks.get(chunk), file.size());
                long length = head.varint();
                ChunkCursor cursor =
                        new ChunkCursor(file, head.position(), head.position() + Math.min(length, head.remaining()));
                cursor.take(Short.BYTES + Integer.BYTES);
                long count = cursor.varint();
                for (long i = 0; i < count; i++) {
                    long position = cursor.position();
                    double stated = cursor.stamp();
                    stampS = Double.isFinite(stated) ? stated : stampS + stepS;
                    visitor.visit(cursor, position, clock.correct(stampS, position), i == 0);
                }
            } catch (ChunkCursor.Damage damage) {
                damaged++;
            }
        }
        if (damaged > 0) {
            warnings.add("Chunks of the stream " + Numbers.quote(info.name()) + " that are damaged or cut short: "
                    + damaged + ".");
        }
    }
}
