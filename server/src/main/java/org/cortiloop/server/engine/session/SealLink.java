package org.cortiloop.server.engine.session;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * A line of the seal. Its fields are separated by tabs:
 *
 * <pre>
 * STAGE  SAMPLES  (FILE  BYTES  SHA-256)...  HASH
 * </pre>
 *
 * A file's SHA-256 covers what it gained since the link that named it last, up to that many bytes. The link's own hash
 * covers the hash of the link before, and then this line up to and including the last tab.
 */
record SealLink(Stage stage, long samples, List<Stretch> stretches, String hash) {
    enum Stage {
        /** Written ahead of {@code session.json}, so that no session is ever without a seal. */
        START,
        MORE,
        /** Written ahead of the {@code end} event, which it covers. All else is on the disk. */
        ENDING,
        /** The {@code end} event is on the disk too. */
        ENDED
    }

    record Stretch(String file, long endByte, String sha256) {}

    private static final Pattern FILE_NAME = Pattern.compile("\\w[\\w. -]*");

    /** Empty unless the line is a link that follows the one with this hash. */
    static Optional<SealLink> parse(String line, String previousHash) {
        int hashAt = line.lastIndexOf('\t') + 1;
        byte[] hash = newDigest().digest((previousHash + line.substring(0, hashAt)).getBytes(StandardCharsets.UTF_8));
        String[] fields = line.split("\t", -1);
        if (fields.length % 3 != 0 || !HexFormat.of().formatHex(hash).equals(line.substring(hashAt))) {
            return Optional.empty();
        }
        try {
            List<Stretch> stretches = new ArrayList<>();
            for (int i = 2; i < fields.length - 1; i += 3) {
                if (!FILE_NAME.matcher(fields[i]).matches()) {
                    return Optional.empty();
                }
                stretches.add(new Stretch(fields[i], Long.parseLong(fields[i + 1]), fields[i + 2]));
            }
            return Optional.of(new SealLink(
                    Stage.valueOf(fields[0]), Long.parseLong(fields[1]), stretches, line.substring(hashAt)));
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
    }

    static MessageDigest newDigest() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (java.security.NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
