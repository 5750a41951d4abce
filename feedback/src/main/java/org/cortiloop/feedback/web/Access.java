package org.cortiloop.feedback.web;

import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.cookie.Cookie;
import io.netty.handler.codec.http.cookie.ServerCookieDecoder;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.cortiloop.dsp.input.InputException;
import org.jspecify.annotations.Nullable;

/**
 * Who may ask what. It keeps out other sites that are open in the same browser, also those that point their own name at this
 * machine, and it keeps the patient's screen to its own pages.
 */
public final class Access {
    /** Whoever is at this machine. */
    public static final Access LOCAL = new Access(null, "");

    private static final String PATIENT = "/patient";
    private static final String OPERATOR_COOKIE = "cortiloop";
    private static final String PATIENT_COOKIE = "cortiloop-patient";
    private static final Pattern TOKEN = Pattern.compile("[A-Za-z0-9._~+/=-]{16,512}");
    private static final Pattern PORT = Pattern.compile(":\\d{1,5}$");
    // Matched as text: looking a name up would trust the very DNS answer that is in doubt.
    private static final Pattern LOOPBACK = Pattern.compile("localhost|127(\\.\\d{1,3}){3}|\\[(::1|0:0:0:0:0:0:0:1)]");

    private final @Nullable Tls tls;
    private final String token;
    private final String patientToken;

    private Access(@Nullable Tls tls, String token) {
        this.tls = tls;
        this.token = token;
        patientToken = token.isEmpty() ? "" : derived(token);
    }

    /** Whoever has the token, over TLS and under a name of the certificate, or else on loopback alone. */
    public static Access secured(@Nullable Tls tls, String token) {
        if (!TOKEN.matcher(token).matches()) {
            throw new InputException(
                    "The token must be one line of 16 to 512 letters, digits or ._~+/=- characters; 'openssl rand -hex 24' makes one.");
        }
        return new Access(tls, token);
    }

    /** The address of the patient's screen, with a token that opens nothing else if one is needed. */
    public String patientPath() {
        return token.isEmpty() ? PATIENT : PATIENT + "?token=" + patientToken;
    }

    @Nullable
    Tls tls() {
        return tls;
    }

    /** Null lets the request through; else this is the answer to it. */
    @Nullable
    Response screen(HttpHeaders headers, String path, Request request) {
        List<String> hosts = headers.getAll(HttpHeaderNames.HOST);
        if (hosts.size() != 1
                || !isOwnName(PORT.matcher(hosts.get(0)).replaceFirst("").toLowerCase(Locale.ROOT))) {
            return Response.plain(403, "This server does not answer to that name.");
        }
        String origin = (tls == null ? "http://" : "https://") + hosts.get(0);
        if (!headers.getAll(HttpHeaderNames.ORIGIN).stream().allMatch(origin::equalsIgnoreCase)
                || isEmbeddedElsewhere(headers, path)) {
            return Response.plain(403, "Only this server's own pages may ask.");
        }
        boolean forPatient = path.equals(PATIENT) || path.startsWith(PATIENT + "/");
        if (path.startsWith("/api/") && headers.get(HttpHeaderNames.REFERER, "").startsWith(origin + PATIENT)) {
            return Response.plain(403, "The patient's screen can command nothing.");
        }
        return token.isEmpty() ? null : checkToken(headers, path, request, forPatient);
    }

    private boolean isOwnName(String name) {
        return LOOPBACK.matcher(name).matches() || (tls != null && tls.isFor(name));
    }

    /** Images and links carry no Origin. Another site may link to a page, and no more. */
    private static boolean isEmbeddedElsewhere(HttpHeaders headers, String path) {
        return headers.get("sec-fetch-site", "").endsWith("-site")
                && (path.startsWith("/api/")
                        || !headers.get("sec-fetch-dest", "").equals("document"));
    }

    private @Nullable Response checkToken(HttpHeaders headers, String path, Request request, boolean forPatient) {
        // A link's token moves into a cookie, and so out of the address bar.
        String linked = request.query("token").orElse("").replace(' ', '+');
        if (path.equals("/") && same(linked, token)) {
            return signIn(path, OPERATOR_COOKIE, token);
        }
        if (path.equals(PATIENT) && same(linked, patientToken)) {
            return signIn(path, PATIENT_COOKIE, patientToken);
        }
        List<String> offered = new ArrayList<>(
                List.of(headers.get(HttpHeaderNames.AUTHORIZATION, "").replaceFirst("(?i)^Bearer +", "")));
        for (Cookie cookie : ServerCookieDecoder.LAX.decode(headers.get(HttpHeaderNames.COOKIE, ""))) {
            offered.add(cookie.value());
        }
        if (offered.stream().anyMatch(one -> same(one, token))) {
            return null;
        }
        if (offered.stream().anyMatch(one -> same(one, patientToken))) {
            return forPatient ? null : Response.plain(403, "The patient's screen can command nothing.");
        }
        return Response.plain(
                        401,
                        "This server needs its token: open /?token=TOKEN once, or send it as 'Authorization: Bearer TOKEN'.")
                .with("www-authenticate", "Bearer");
    }

    private Response signIn(String path, String cookie, String value) {
        String pair = cookie + "=" + value + "; Path=/";
        return Response.plain(303, "Signed in.")
                .with("location", path)
                .with("set-cookie", (tls == null ? pair : "__Host-" + pair + "; Secure") + "; HttpOnly; SameSite=Lax");
    }

    private static boolean same(String given, String secret) {
        return MessageDigest.isEqual(given.getBytes(StandardCharsets.UTF_8), secret.getBytes(StandardCharsets.UTF_8));
    }

    private static String derived(String token) {
        try {
            byte[] hash =
                    MessageDigest.getInstance("SHA-256").digest(("patient:" + token).getBytes(StandardCharsets.UTF_8));
            return HexFormat.of().formatHex(hash, 0, 16);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }
}
