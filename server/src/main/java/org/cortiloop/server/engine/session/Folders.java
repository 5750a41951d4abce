package org.cortiloop.server.engine.session;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.AclEntry;
import java.nio.file.attribute.AclEntryFlag;
import java.nio.file.attribute.AclEntryPermission;
import java.nio.file.attribute.AclEntryType;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.cortiloop.dsp.input.Words;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Makes folders for patients' data, closed to other users, and clears away those that Cortiloop made for itself. */
public final class Folders {
    private Folders() {}

    /** Makes the folder and those above it, as far as they are missing. One that exists keeps its permissions. */
    public static Path createPrivate(Path folder) throws IOException {
        Path whole = folder.toAbsolutePath();
        Path parent = whole.getParent();
        if (parent != null && !Files.isDirectory(whole)) {
            createPrivate(parent);
            try {
                createIn(parent, whole);
            } catch (FileAlreadyExistsException e) {
                if (!Files.isDirectory(whole)) {
                    throw e;
                }
            }
        }
        return folder;
    }

    /** Makes a new private folder, and numbers its name if that is taken. No two processes can get the same. */
    public static Path createNumbered(Path parent, String name, String separator) throws IOException {
        createPrivate(parent);
        for (int attempt = 1; ; attempt++) {
            Path folder = parent.resolve(attempt == 1 ? name : name + separator + attempt);
            try {
                createIn(parent, folder);
                return folder;
            } catch (FileAlreadyExistsException taken) {
                // On to the next number.
            }
        }
    }

    /** Gives back a folder into which nothing came. */
    public static void deleteIfEmpty(@Nullable Path folder) {
        try {
            if (folder != null) {
                Files.delete(folder);
            }
        } catch (IOException inUse) {
            // It holds a session, or does no harm.
        }
    }

    private static void createIn(Path parent, Path folder) throws IOException {
        Set<String> views = folder.getFileSystem().supportedFileAttributeViews();
        if (views.contains("posix")) {
            String mode = isSharedOnPurpose(parent) ? "rwxr-x---" : "rwx------";
            Files.createDirectory(folder, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(mode)));
        } else {
            Files.createDirectory(folder);
            if (views.contains("acl")) {
                admitOnlyThisUser(folder);
            }
        }
    }

    /** As the service's data is: closed to the world, and open to those who were put in its owner's own group. */
    private static boolean isSharedOnPurpose(Path folder) throws IOException {
        PosixFileAttributes attributes = Files.readAttributes(folder, PosixFileAttributes.class);
        return PosixFilePermissions.toString(attributes.permissions()).matches("...r.x---")
                && attributes.group().getName().equals(attributes.owner().getName());
    }

    private static void admitOnlyThisUser(Path folder) {
        try {
            AclEntry entry = AclEntry.newBuilder()
                    .setType(AclEntryType.ALLOW)
                    .setPrincipal(folder.getFileSystem()
                            .getUserPrincipalLookupService()
                            .lookupPrincipalByName(System.getProperty("user.name")))
                    .setPermissions(AclEntryPermission.values())
                    .setFlags(AclEntryFlag.FILE_INHERIT, AclEntryFlag.DIRECTORY_INHERIT)
                    .build();
            Files.setAttribute(folder, "acl:acl", List.of(entry));
        } catch (IOException e) {
            // A memory stick or a share may keep no such list, and a session matters more.
            LoggerFactory.getLogger(Folders.class)
                    .warn("{} could not be closed to other users: {}", folder, Words.reason(e));
        }
    }

    /** With all that it holds. Links are deleted, not followed. */
    public static void delete(Path folder) throws IOException {
        try (Stream<Path> paths = Files.walk(folder)) {
            for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(path);
            }
        }
    }
}
