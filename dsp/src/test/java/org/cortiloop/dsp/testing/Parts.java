package org.cortiloop.dsp.testing;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Packs several files or messages into one input of a fuzzer. */
public final class Parts {
    private static final String CUT = "\n--cut--\n";

    private Parts() {}

    /** One character for each byte. */
    public static String text(byte[] bytes) {
        return new String(bytes, StandardCharsets.ISO_8859_1);
    }

    public static byte[] bytes(String text) {
        return text.getBytes(StandardCharsets.ISO_8859_1);
    }

    public static byte[] join(List<byte[]> parts) {
        return bytes(parts.stream().map(Parts::text).collect(Collectors.joining(CUT)));
    }

    /** Exactly so many; those that the input lacks are empty. */
    public static List<byte[]> split(byte[] input, int count) {
        String[] parts = text(input).split(CUT, count);
        return IntStream.range(0, count)
                .mapToObj(i -> bytes(i < parts.length ? parts[i] : ""))
                .toList();
    }

    /** A file that is missing gives an empty part. */
    public static byte[] pack(Path folder, List<String> names) throws IOException {
        List<byte[]> parts = new ArrayList<>();
        for (String name : names) {
            parts.add(Files.exists(folder.resolve(name)) ? Files.readAllBytes(folder.resolve(name)) : new byte[0]);
        }
        return join(parts);
    }

    /** An empty part gives no file. */
    public static Path unpack(byte[] input, Path folder, List<String> names) throws IOException {
        List<byte[]> parts = split(input, names.size());
        for (int i = 0; i < names.size(); i++) {
            if (parts.get(i).length > 0) {
                Files.write(folder.resolve(names.get(i)), parts.get(i));
            }
        }
        return folder;
    }
}
