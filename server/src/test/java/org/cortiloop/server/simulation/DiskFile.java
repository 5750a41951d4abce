package org.cortiloop.server.simulation;

import static org.cortiloop.server.simulation.SimulatedDisk.unused;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Path;

/** A file of the {@link SimulatedDisk}, open for appending. */
final class DiskFile extends FileChannel {
    private final Path file;
    private final FileChannel real;
    private final SimulatedDisk.Behaviour behaviour;

    DiskFile(Path file, FileChannel real, SimulatedDisk.Behaviour behaviour) {
        this.file = file;
        this.real = real;
        this.behaviour = behaviour;
    }

    @Override
    public int write(ByteBuffer bytes) throws IOException {
        return behaviour.write(file, real, bytes);
    }

    @Override
    public long write(ByteBuffer[] buffers, int offset, int length) {
        throw unused();
    }

    @Override
    public int write(ByteBuffer bytes, long position) {
        throw unused();
    }

    @Override
    public void force(boolean metadata) throws IOException {
        if (!isOpen()) {
            throw new java.nio.channels.ClosedChannelException();
        }
        behaviour.beforeCreateOrForce();
    }

    @Override
    protected void implCloseChannel() throws IOException {
        behaviour.settle();
        real.close();
    }

    @Override
    public int read(ByteBuffer bytes) {
        throw unused();
    }

    @Override
    public long read(ByteBuffer[] buffers, int offset, int length) {
        throw unused();
    }

    @Override
    public int read(ByteBuffer bytes, long position) {
        throw unused();
    }

    @Override
    public long position() {
        throw unused();
    }

    @Override
    public FileChannel position(long position) {
        throw unused();
    }

    @Override
    public long size() {
        throw unused();
    }

    @Override
    public FileChannel truncate(long size) {
        throw unused();
    }

    @Override
    public long transferTo(long position, long count, WritableByteChannel to) {
        throw unused();
    }

    @Override
    public long transferFrom(ReadableByteChannel from, long position, long count) {
        throw unused();
    }

    @Override
    public MappedByteBuffer map(MapMode mode, long position, long size) {
        throw unused();
    }

    @Override
    public FileLock lock(long position, long size, boolean shared) {
        throw unused();
    }

    @Override
    public FileLock tryLock(long position, long size, boolean shared) {
        throw unused();
    }
}
