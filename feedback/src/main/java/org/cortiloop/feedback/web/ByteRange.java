package org.cortiloop.feedback.web;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The bytes from {@code start} up to, not including, {@code end}. */
record ByteRange(long start, long end) {
    private static final Pattern SINGLE = Pattern.compile("bytes=(\\d{0,18})-(\\d{0,18})");

    /**
     * What a Range header asks of a file; the length is not positive if that lies outside it. Null stands for the whole
     * file, which HTTP allows as the answer to a header that is malformed or lists several ranges.
     */
    static @Nullable ByteRange parse(@Nullable String header, long fileBytes) {
        Matcher range = SINGLE.matcher(header == null ? "" : header);
        if (!range.matches()) {
            return null;
        }
        String first = range.group(1);
        String last = range.group(2);
        if (first.isEmpty()) {
            return last.isEmpty() ? null : new ByteRange(Math.max(0, fileBytes - Long.parseLong(last)), fileBytes);
        }
        long end = last.isEmpty() ? fileBytes : Math.min(fileBytes, Long.parseLong(last) + 1);
        return new ByteRange(Long.parseLong(first), end);
    }

    long length() {
        return end - start;
    }
}
