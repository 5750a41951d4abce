package org.cortiloop.server.simulation;

import java.io.File;
import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.AccessMode;
import java.nio.file.CopyOption;
import java.nio.file.DirectoryStream;
import java.nio.file.FileStore;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.nio.file.WatchService;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.FileAttributeView;
import java.nio.file.attribute.UserPrincipalLookupService;
import java.nio.file.spi.FileSystemProvider;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A file system in front of the real one. The server needs no seam for it: it is given a path that leads here. */
final class SimulatedDisk extends FileSystemProvider {
    /** How the disk fares. It may pause or throw. */
    interface Behaviour {
        default void beforeCreateOrForce() throws IOException {}

        default int write(Path file, FileChannel real, ByteBuffer bytes) throws IOException {
            return real.write(bytes);
        }

        /** The real files must now hold all that was written. */
        default void settle() throws IOException {}

        default long freeBytes() {
            return 1L << 40;
        }
    }

    private final Behaviour behaviour;
    private final FileSystem fileSystem = new Front();
    private final List<FileChannel> opened = new ArrayList<>();

    SimulatedDisk(Behaviour behaviour) {
        this.behaviour = behaviour;
    }

    Path pathTo(Path real) {
        return (Path)
                Proxy.newProxyInstance(getClass().getClassLoader(), new Class<?>[] {Path.class}, new Behind(real));
    }

    long openFiles() {
        return opened.stream().filter(FileChannel::isOpen).count();
    }

    @Override
    public FileChannel newFileChannel(Path path, Set<? extends OpenOption> options, FileAttribute<?>... attributes)
            throws IOException {
        behaviour.beforeCreateOrForce();
        FileChannel channel = new DiskFile(real(path), FileChannel.open(real(path), options, attributes), behaviour);
        opened.add(channel);
        return channel;
    }

    @Override
    public SeekableByteChannel newByteChannel(
            Path path, Set<? extends OpenOption> options, FileAttribute<?>... attributes) throws IOException {
        return Files.newByteChannel(real(path), options, attributes);
    }

    @Override
    public void createDirectory(Path folder, FileAttribute<?>... attributes) throws IOException {
        Files.createDirectory(real(folder), attributes);
    }

    @Override
    public void delete(Path path) throws IOException {
        Files.delete(real(path));
    }

    @Override
    public void checkAccess(Path path, AccessMode... modes) throws IOException {
        real(path).getFileSystem().provider().checkAccess(real(path), modes);
    }

    @Override
    public <A extends BasicFileAttributes> A readAttributes(Path path, Class<A> type, LinkOption... options)
            throws IOException {
        if (Files.isRegularFile(real(path))) {
            behaviour.settle();
        }
        return Files.readAttributes(real(path), type, options);
    }

    @Override
    public Map<String, Object> readAttributes(Path path, String names, LinkOption... options) {
        throw unused();
    }

    @Override
    public String getScheme() {
        return "simulated";
    }

    @Override
    public FileSystem newFileSystem(URI uri, Map<String, ?> settings) {
        throw unused();
    }

    @Override
    public FileSystem getFileSystem(URI uri) {
        throw unused();
    }

    @Override
    public Path getPath(URI uri) {
        throw unused();
    }

    @Override
    public DirectoryStream<Path> newDirectoryStream(Path folder, DirectoryStream.Filter<? super Path> filter) {
        throw unused();
    }

    @Override
    public void copy(Path from, Path to, CopyOption... options) {
        throw unused();
    }

    @Override
    public void move(Path from, Path to, CopyOption... options) {
        throw unused();
    }

    @Override
    public boolean isSameFile(Path one, Path other) {
        throw unused();
    }

    @Override
    public boolean isHidden(Path path) {
        throw unused();
    }

    @Override
    public FileStore getFileStore(Path path) {
        throw unused();
    }

    @Override
    public <V extends FileAttributeView> V getFileAttributeView(Path path, Class<V> type, LinkOption... options) {
        throw unused();
    }

    @Override
    public void setAttribute(Path path, String name, Object value, LinkOption... options) {
        throw unused();
    }

    static UnsupportedOperationException unused() {
        return new UnsupportedOperationException("The simulated disk does only what a session's writer needs");
    }

    private static Path real(Path path) {
        return Proxy.isProxyClass(path.getClass()) ? ((Behind) Proxy.getInvocationHandler(path)).real : path;
    }

    private final class Behind implements InvocationHandler {
        private final Path real;

        Behind(Path real) {
            this.real = real;
        }

        @Override
        public Object invoke(Object proxy, Method method, Object[] arguments) throws ReflectiveOperationException {
            if (method.getName().equals("getFileSystem")) {
                return fileSystem;
            }
            if (method.getName().equals("toFile")) {
                return new Room(real);
            }
            for (int i = 0; arguments != null && i < arguments.length; i++) {
                arguments[i] = arguments[i] instanceof Path path ? real(path) : arguments[i];
            }
            Object result = method.invoke(real, arguments);
            return result instanceof Path path ? pathTo(path) : result;
        }
    }

    @SuppressWarnings("serial")
    private final class Room extends File {
        Room(Path real) {
            super(real.toString());
        }

        @Override
        public long getUsableSpace() {
            return behaviour.freeBytes();
        }
    }

    private final class Front extends FileSystem {
        @Override
        public FileSystemProvider provider() {
            return SimulatedDisk.this;
        }

        @Override
        public Set<String> supportedFileAttributeViews() {
            return Set.of("basic");
        }

        @Override
        public void close() {
            throw unused();
        }

        @Override
        public boolean isOpen() {
            return true;
        }

        @Override
        public boolean isReadOnly() {
            return false;
        }

        @Override
        public String getSeparator() {
            return File.separator;
        }

        @Override
        public Iterable<Path> getRootDirectories() {
            throw unused();
        }

        @Override
        public Iterable<FileStore> getFileStores() {
            throw unused();
        }

        @Override
        public Path getPath(String first, String... more) {
            return pathTo(Path.of(first, more));
        }

        @Override
        public PathMatcher getPathMatcher(String pattern) {
            throw unused();
        }

        @Override
        public UserPrincipalLookupService getUserPrincipalLookupService() {
            throw unused();
        }

        @Override
        public WatchService newWatchService() {
            throw unused();
        }
    }
}
