package org.cortiloop.drivers.tdt;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.cortiloop.drivers.parsing.BinaryFile;
import org.cortiloop.drivers.parsing.SampleType;

/** The sample files of a block, which are closed together. */
final class OpenFiles implements Closeable {
    private final List<BinaryFile> files = new ArrayList<>();

    BinaryFile open(Path path) throws IOException {
        BinaryFile file = new BinaryFile(path, 0);
        files.add(file);
        return file;
    }

    static void read(BinaryFile file, long position, SampleType type, int count, double[] values, int offset)
            throws IOException {
        ByteBuffer bytes = file.at(position, count * type.bytes());
        for (int i = 0; i < count; i++) {
            values[offset + i] = type.get(bytes, bytes.position() + i * type.bytes());
        }
    }

    @Override
    public void close() throws IOException {
        for (BinaryFile file : files) {
            file.close();
        }
    }
}
