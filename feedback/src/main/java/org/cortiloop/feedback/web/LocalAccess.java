package org.cortiloop.feedback.web;

import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import java.util.List;
import java.util.regex.Pattern;

/** Keeps out other sites that are open in the same browser, also those that point their own name at 127.0.0.1. */
final class LocalAccess {
    // Matched as text: looking a name up would trust the very DNS answer that is in doubt.
    private static final Pattern LOOPBACK = Pattern.compile(
            "(localhost|127(\\.\\d{1,3}){3}|\\[(::1|0:0:0:0:0:0:0:1)])(:\\d{1,5})?", Pattern.CASE_INSENSITIVE);

    private LocalAccess() {}

    /** Whether Host is a loopback name or address, and Origin, if there is one, is this same server. */
    static boolean allows(HttpHeaders headers) {
        List<String> hosts = headers.getAll(HttpHeaderNames.HOST);
        if (hosts.size() != 1 || !LOOPBACK.matcher(hosts.get(0)).matches()) {
            return false;
        }
        String ownOrigin = "http://" + hosts.get(0);
        return headers.getAll(HttpHeaderNames.ORIGIN).stream().allMatch(ownOrigin::equalsIgnoreCase);
    }
}
