package org.cortiloop.feedback.web;

import io.netty.util.NetUtil;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;

/** A server's key, and the names that its certificate is for. */
public final class Tls {
    private static final Set<Integer> DNS_AND_IP_NAMES = Set.of(2, 7);

    private final SSLContext context;
    private final List<String> names;

    private Tls(SSLContext context, List<String> names) {
        this.context = context;
        this.names = names;
    }

    /** Reads a PKCS #12 or JKS file, and throws {@link InputException} if it cannot serve. */
    public static Tls read(Path keystore, String password) {
        try {
            if (!Files.isRegularFile(keystore)) {
                throw new NoSuchFileException(keystore.toString());
            }
            KeyStore store = KeyStore.getInstance(keystore.toFile(), password.toCharArray());
            List<String> names = namesIn(store);
            if (names.isEmpty()) {
                throw new InputException(
                        "The keystore " + keystore
                                + " holds no key whose certificate names this machine; make one with keytool -genkeypair -ext san=dns:NAME.");
            }
            KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
            keys.init(store, password.toCharArray());
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(keys.getKeyManagers(), null, null);
            return new Tls(context, names);
        } catch (IOException | GeneralSecurityException e) {
            throw new InputException("Cannot open the keystore " + keystore + ": " + Words.reason(e) + ".", e);
        }
    }

    /** A name under which clients can reach this server. */
    Optional<String> name() {
        return names.stream().filter(name -> !name.startsWith("*")).findFirst();
    }

    /** Takes a host in lower case, as a Host header has it. */
    boolean isFor(String host) {
        return names.contains(normal(host)) || names.contains(host.replaceFirst("^[^.]+", "*"));
    }

    SSLEngine newEngine() {
        SSLEngine engine = context.createSSLEngine();
        engine.setUseClientMode(false);
        engine.setEnabledProtocols(new String[] {"TLSv1.3", "TLSv1.2"});
        return engine;
    }

    private static List<String> namesIn(KeyStore store) throws GeneralSecurityException {
        List<String> names = new ArrayList<>();
        for (String alias : Collections.list(store.aliases())) {
            if (store.isKeyEntry(alias)
                    && store.getCertificate(alias) instanceof X509Certificate certificate
                    && certificate.getSubjectAlternativeNames() != null) {
                certificate.getSubjectAlternativeNames().stream()
                        .filter(name -> DNS_AND_IP_NAMES.contains((Integer) name.get(0)))
                        .forEach(name -> names.add(normal(name.get(1).toString())));
            }
        }
        return names;
    }

    private static String normal(String host) {
        byte[] address = NetUtil.createByteArrayFromIpAddressString(host);
        return address == null ? host.toLowerCase(Locale.ROOT) : NetUtil.bytesToIpAddress(address);
    }
}
