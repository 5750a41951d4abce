package org.cortiloop.server.engine.session;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import org.cortiloop.dsp.input.InputException;

/**
 * Hashes what goes into a session's files, and writes the {@link SealLink}s, all without garbage. A link is held back
 * until what it covers is on the disk, so that no crash leaves a link whose bytes differ.
 */
final class SealWriter implements Closeable {
    private final FileChannel file;
    private final List<Witness> witnesses = new ArrayList<>();
    private final MessageDigest chain = SealLink.newDigest();
    private final byte[] digested = new byte[chain.getDigestLength()];
    private final StringBuilder line = new StringBuilder();
    private final StringBuilder hash = new StringBuilder();

    /** The one thing that the writing and the forcing thread share. It is its own lock. */
    private final StringBuilder held = new StringBuilder();

    private final ByteBuffer heldBytes = ByteBuffer.allocateDirect(1 << 12);
    private boolean torn;

    private static final class Witness implements Consumer<ByteBuffer> {
        private final String name;
        private final MessageDigest digest = SealLink.newDigest();
        private long bytes;
        private long linkedBytes = -1;

        Witness(String name) {
            this.name = name;
        }

        @Override
        public void accept(ByteBuffer written) {
            bytes += written.remaining();
            digest.update(written);
        }
    }

    /** Only one writer can create the file, and so have the folder. */
    SealWriter(Path folder) throws IOException {
        try {
            file = FileChannel.open(
                    folder.resolve(SessionFiles.SEAL), StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        } catch (java.nio.file.FileAlreadyExistsException e) {
            throw new InputException(
                    "Another Cortiloop has begun a session in " + folder + "; choose another folder with --out.", e);
        }
    }

    /** Takes a file under the seal. The result must be given all of its bytes, in order. */
    Consumer<ByteBuffer> witness(Path sealed) {
        Witness witness = new Witness(String.valueOf(sealed.getFileName()));
        witnesses.add(witness);
        return witness;
    }

    /** Holds a link over all that the files have gained. */
    void link(SealLink.Stage stage, long samples) {
        line.setLength(0);
        line.append(stage.name()).append('\t').append(samples).append('\t');
        for (int i = 0; i < witnesses.size(); i++) {
            Witness witness = witnesses.get(i);
            if (witness.bytes > witness.linkedBytes) {
                witness.linkedBytes = witness.bytes;
                line.append(witness.name).append('\t').append(witness.bytes).append('\t');
                appendHex(witness.digest, line);
                line.append('\t');
            }
        }
        addToChain(hash);
        addToChain(line);
        hash.setLength(0);
        appendHex(chain, hash);
        synchronized (held) {
            held.append(line).append(hash).append('\n');
        }
    }

    /** That of the latest link, which depends on every byte so far. */
    String hash() {
        return hash.toString();
    }

    int heldChars() {
        synchronized (held) {
            return held.length();
        }
    }

    /** Puts the links on the disk that {@link #heldChars} counted before their files were forced. */
    void release(int chars) throws IOException {
        if (torn) {
            throw new IOException("the seal could not be written");
        }
        if (chars == 0) {
            return;
        }
        // More after half a line would read as an edit.
        torn = true;
        for (int left = chars; left > 0; left -= heldBytes.limit()) {
            takeHeld(Math.min(left, heldBytes.capacity()));
            while (heldBytes.hasRemaining()) {
                file.write(heldBytes);
            }
        }
        torn = false;
        file.force(false);
    }

    @Override
    public void close() throws IOException {
        file.close();
    }

    private void takeHeld(int chars) {
        heldBytes.clear();
        synchronized (held) {
            for (int i = 0; i < chars; i++) {
                heldBytes.put((byte) held.charAt(i));
            }
            held.delete(0, chars);
        }
        heldBytes.flip();
    }

    private void addToChain(StringBuilder ascii) {
        for (int i = 0; i < ascii.length(); i++) {
            chain.update((byte) ascii.charAt(i));
        }
    }

    private void appendHex(MessageDigest digest, StringBuilder text) {
        try {
            digest.digest(digested, 0, digested.length);
        } catch (java.security.DigestException e) {
            throw new IllegalStateException(e);
        }
        for (byte next : digested) {
            text.append(HexFormat.of().toHighHexDigit(next))
                    .append(HexFormat.of().toLowHexDigit(next));
        }
    }
}
