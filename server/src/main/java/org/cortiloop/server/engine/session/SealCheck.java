package org.cortiloop.server.engine.session;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import org.cortiloop.server.engine.core.Event;

/** Compares a folder with its seal. It trusts no other file to be readable. */
final class SealCheck {
    private final Path folder;
    private final long mostSignalBytes;
    private final List<SealLink> links = new ArrayList<>();
    private final List<String> alterations = new ArrayList<>();
    private final MessageDigest digest = SealLink.newDigest();
    private final byte[] buffer = new byte[1 << 16];
    private final JsonNode info;
    private long sealedSamples;

    /** Of a signal that is larger than {@code mostSignalBytes}, only the length is checked. */
    SealCheck(Path folder, long mostSignalBytes) {
        this.folder = folder;
        this.mostSignalBytes = mostSignalBytes;
        info = readInfo(folder);
    }

    Seal run() throws IOException {
        SessionInfo.requireKnown(info.path("formatVersion").asInt());
        // Before the seal, so that a session that ends meanwhile does not seem to lack its last links.
        boolean ended = endsSealed();
        if (!Files.isRegularFile(folder.resolve(SessionFiles.SEAL))) {
            return ended || info.path("formatVersion").asInt() > 1
                    ? new Seal(Seal.State.BROKEN, null, 0, List.of(SessionFiles.SEAL + " was removed."))
                    : new Seal(Seal.State.UNSEALED, null, 0, List.of());
        }
        readLinks();
        sealedSamples = lastSamples();
        // A crash may come between the first link and session.json.
        boolean begun = info.isObject()
                || links.size() > 1
                || folder.resolve(SessionFiles.SAMPLES).toFile().length() > 0;
        if (begun && alterations.isEmpty() && (links.isEmpty() || (ended && !reached(SealLink.Stage.ENDING)))) {
            alterations.add(SessionFiles.SEAL + " was shortened, and ends at " + time(sealedSamples) + ".");
        }
        for (String name : links.stream()
                .filter(link -> begun)
                .flatMap(link -> link.stretches().stream().map(SealLink.Stretch::file))
                .distinct()
                .toList()) {
            if (Files.isRegularFile(folder.resolve(name))) {
                check(name);
            } else {
                alter(0, name + " was removed.");
            }
        }
        if (!alterations.isEmpty()) {
            return new Seal(Seal.State.BROKEN, null, sealedSamples, List.copyOf(alterations));
        }
        return reached(SealLink.Stage.ENDED)
                ? new Seal(Seal.State.INTACT, links.get(links.size() - 1).hash(), sealedSamples, List.of())
                : new Seal(Seal.State.UNFINISHED, null, sealedSamples, List.of());
    }

    private void readLinks() throws IOException {
        try (WholeLines lines = new WholeLines(folder.resolve(SessionFiles.SEAL))) {
            String hash = "";
            for (String line = lines.next(); line != null; line = lines.next()) {
                SealLink link = SealLink.parse(line, hash).orElse(null);
                if (link == null || reached(SealLink.Stage.ENDED)) {
                    alterations.add(SessionFiles.SEAL + " was changed at line " + lines.number() + ", so nothing after "
                            + time(lastSamples()) + " is vouched for.");
                    return;
                }
                links.add(link);
                hash = link.hash();
            }
        }
    }

    private void check(String name) throws IOException {
        Path file = folder.resolve(name);
        boolean grows = SessionFiles.GROWING.contains(name) || name.equals(SessionFiles.EVENTS);
        long size = Files.size(file);
        boolean skimmed = name.equals(SessionFiles.SAMPLES) && size > mostSignalBytes;
        List<long[]> changed = new ArrayList<>();
        long position = 0;
        try (InputStream in = Files.newInputStream(file)) {
            for (int i = 0; i < links.size(); i++) {
                SealLink link = links.get(i);
                long fromSample = links.get(Math.max(0, i - 1)).samples();
                for (SealLink.Stretch stretch : link.stretches()) {
                    if (!stretch.file().equals(name)) {
                        continue;
                    }
                    boolean whole = size >= stretch.endByte();
                    if (!whole || !(skimmed || matches(in, stretch.endByte() - position, stretch.sha256()))) {
                        if (grows && mayBeLost(name, link) && endsBefore(file, stretch.endByte())) {
                            sealedSamples = Math.min(sealedSamples, fromSample);
                            describe(name, changed, "");
                            return;
                        }
                        changed.add(new long[] {fromSample, link.samples()});
                    }
                    position = stretch.endByte();
                }
            }
        }
        if (size > position && (!grows || reached(SealLink.Stage.ENDING)) && changed.isEmpty()) {
            alter(grows ? lastSamples() : 0, name + " has " + (size - position) + " bytes added at its end.");
        }
        describe(
                name,
                changed,
                size == position
                        ? ""
                        : size < position
                                ? " It is " + (position - size) + " bytes shorter than it was."
                                : " It is " + (size - position) + " bytes longer than its seal.");
    }

    /** Takes the stretches that differ, each as its first and last sample. */
    private void describe(String name, List<long[]> changed, String length) {
        if (changed.isEmpty()) {
            return;
        }
        long[] first = changed.get(0);
        String where = first[1] == 0
                ? "what was written at the start"
                : first[0] == first[1]
                        ? "what was written at " + time(first[1])
                        : "the stretch from " + time(first[0]) + " to " + time(first[1]);
        String more = changed.size() == 1
                ? ""
                : ", and in " + (changed.size() - 1) + " more up to " + time(changed.get(changed.size() - 1)[1]);
        alter(first[0], name + " differs in " + where + more + "." + length);
    }

    private void alter(long fromSample, String sentence) {
        sealedSamples = Math.min(sealedSamples, fromSample);
        alterations.add(sentence);
    }

    /** Whether a crash can have taken what the link covers, if need be on a disk that only pretends to be forced. */
    private boolean mayBeLost(String name, SealLink link) {
        return !reached(SealLink.Stage.ENDING)
                || (!reached(SealLink.Stage.ENDED)
                        && link.stage() == SealLink.Stage.ENDING
                        && name.equals(SessionFiles.EVENTS));
    }

    /** After a power cut, some file systems show zeros where data never arrived. */
    private boolean endsBefore(Path file, long endByte) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            in.skipNBytes(Math.max(0, Math.min(endByte - 1, Files.size(file))));
            for (int count = in.read(buffer); count > 0; count = in.read(buffer)) {
                for (int i = 0; i < count; i++) {
                    if (buffer[i] != 0) {
                        return false;
                    }
                }
            }
            return true;
        }
    }

    private boolean matches(InputStream in, long bytes, String sha256) throws IOException {
        for (long left = bytes; left > 0; left -= buffer.length) {
            digest.update(buffer, 0, in.readNBytes(buffer, 0, (int) Math.min(left, buffer.length)));
        }
        return HexFormat.of().formatHex(digest.digest()).equals(sha256);
    }

    private boolean endsSealed() throws IOException {
        try (WholeLines lines = new WholeLines(folder.resolve(SessionFiles.EVENTS))) {
            for (String line = lines.next(); line != null; line = lines.next()) {
                if (line.contains(SessionFiles.SEALED_KEY)
                        && EventLines.parse(line)
                                .filter(event ->
                                        event.is(Event.END) && event.details().containsKey(SessionFiles.SEALED_KEY))
                                .isPresent()) {
                    return true;
                }
            }
            return false;
        }
    }

    private boolean reached(SealLink.Stage stage) {
        return !links.isEmpty() && links.get(links.size() - 1).stage().compareTo(stage) >= 0;
    }

    private long lastSamples() {
        return links.isEmpty() ? 0 : links.get(links.size() - 1).samples();
    }

    private String time(long samples) {
        double rateHz = info.path("rateHz").asDouble();
        return rateHz > 0 ? String.format(Locale.ROOT, "%.2f s", (double) samples / rateHz) : "sample " + samples;
    }

    private static JsonNode readInfo(Path folder) {
        try {
            return EventLines.JSON.readTree(folder.resolve(SessionFiles.INFO).toFile());
        } catch (IOException damaged) {
            return EventLines.JSON.missingNode();
        }
    }
}
