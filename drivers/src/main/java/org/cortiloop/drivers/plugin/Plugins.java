package org.cortiloop.drivers.plugin;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.InvocationTargetException;
import java.net.URL;
import java.net.URLConnection;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.WeakHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;

/**
 * Makes the classes that {@code META-INF/services} lists, as the thread's context class loader sees them. One that is
 * broken, or whose name is taken, is left out from then on, with one warning on standard error. The files are read
 * here because {@link java.util.ServiceLoader} does not tell which jar a failure came from.
 */
public final class Plugins {
    private record LeftOut(String service, String warning) {}

    /** By the service's name and the class's. It holds no class, which would keep its loader alive. */
    private static final Map<ClassLoader, Map<String, LeftOut>> LEFT_OUT = new WeakHashMap<>();

    private Plugins() {}

    /** New instances, in the order of the class path and of each file's lines. Names are compared without case. */
    public static <T> List<T> inOrder(Class<? super T> service, Function<T, String> nameOf) {
        return List.copyOf(load(service, nameOf, plugin -> {}).values());
    }

    /**
     * New instances, sorted by their names in lower case.
     *
     * @param check asks a plug-in what will be asked of all, so that it fails here if it is going to
     */
    public static <T> Map<String, T> byName(Class<? super T> service, Function<T, String> nameOf, Consumer<T> check) {
        return new TreeMap<>(load(service, nameOf, check));
    }

    /** Looks a name up in the result of {@link #byName}. Throws {@link InputException} if it is not there. */
    public static <T> T named(Class<? super T> service, Map<String, T> all, String name, String noun, String plural) {
        T plugin = all.get(name.toLowerCase(Locale.ROOT));
        if (plugin == null) {
            throw InputException.forValue(
                    name,
                    ("There is no " + noun + " '" + name + "'; the " + plural + " are " + Words.list(all.keySet())
                                    + ". " + String.join(" ", warnings(service)))
                            .strip());
        }
        return plugin;
    }

    /** Takes a step with a plug-in that was loaded, and leaves the plug-in out from now on if the step fails. */
    public static <T> void tryOut(Class<T> service, T plugin, Runnable step) {
        try {
            step.run();
        } catch (Exception | Error e) {
            leaveOut(service, plugin.getClass().getName(), reasonFor(e));
        }
    }

    /** A sentence for each plug-in that has been left out so far. */
    public static synchronized List<String> warnings() {
        return leftOut().values().stream().map(LeftOut::warning).toList();
    }

    /** As {@link #warnings()}, for one service. */
    public static synchronized List<String> warnings(Class<?> service) {
        return leftOut().values().stream()
                .filter(entry -> entry.service().equals(service.getName()))
                .map(LeftOut::warning)
                .toList();
    }

    private static <T> Map<String, T> load(Class<? super T> service, Function<T, String> nameOf, Consumer<T> check) {
        Map<String, T> plugins = new LinkedHashMap<>();
        for (String className : listed(service).keySet()) {
            if (isLeftOut(service, className)) {
                continue;
            }
            try {
                T plugin = make(service, className);
                String name = Objects.requireNonNull(nameOf.apply(plugin), "it has no name");
                check.accept(plugin);
                if (plugins.putIfAbsent(name.toLowerCase(Locale.ROOT), plugin) != null) {
                    throw nameTaken(name);
                }
            } catch (Exception | Error e) {
                leaveOut(service, className, reasonFor(e));
            }
        }
        return plugins;
    }

    /** What a step of {@link #tryOut} throws if the plug-in's name belongs to something else. */
    public static RuntimeException nameTaken(String name) {
        return new IllegalStateException("there is a '" + name + "' already");
    }

    /** The cast holds because {@code T} is the service, or the service with wildcards. */
    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
    private static <T> T make(Class<? super T> service, String className) throws ReflectiveOperationException {
        Class<?> type = Class.forName(className, false, loader());
        if (!service.isAssignableFrom(type)) {
            throw new IllegalStateException("it is no " + service.getSimpleName());
        }
        return (T) type.getConstructor().newInstance();
    }

    /** Each class's name, with the first file that lists it. */
    private static Map<String, URL> listed(Class<?> service) {
        List<URL> files = new ArrayList<>();
        try {
            files.addAll(Collections.list(loader().getResources("META-INF/services/" + service.getName())));
        } catch (IOException e) {
            warn(service, "", "The class path cannot be searched for plug-ins: " + Words.reason(e) + ".");
        }
        Map<String, URL> classes = new LinkedHashMap<>();
        for (URL file : files) {
            try {
                for (String line : textOf(file).lines().toList()) {
                    int comment = line.indexOf('#');
                    classes.putIfAbsent((comment < 0 ? line : line.substring(0, comment)).strip(), file);
                }
            } catch (IOException | SecurityException e) {
                warn(
                        service,
                        file.toString(),
                        "The plug-ins in " + jarOf(file) + " were left out (" + Words.reason(e)
                                + "); copy the jar again, or remove it.");
            }
        }
        classes.remove("");
        return classes;
    }

    private static String textOf(URL file) throws IOException {
        URLConnection connection = file.openConnection();
        // A cached jar stays open for ever.
        connection.setUseCaches(false);
        try (InputStream in = connection.getInputStream()) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8).replace("\uFEFF", "");
        }
    }

    private static String jarOf(URL file) {
        String path = file.toString().replaceAll("^(jar:)?file:|!?/META-INF/services/[^/]*$", "");
        return URLDecoder.decode(
                path.replace("+", "%2B").replaceAll("%(?!\\p{XDigit}{2})", "%25"), StandardCharsets.UTF_8);
    }

    private static String reasonFor(Throwable failure) {
        Throwable cause = failure.getCause();
        if (cause != null
                && (failure instanceof InvocationTargetException || failure instanceof ExceptionInInitializerError)) {
            return reasonFor(cause);
        }
        if (failure instanceof OutOfMemoryError notThePlugins) {
            throw notThePlugins;
        }
        String reason = Words.reason(failure).lines().findFirst().orElse("");
        if (failure instanceof ClassNotFoundException || cause instanceof ClassNotFoundException) {
            return "the class " + reason.replace('/', '.') + " is missing";
        }
        return failure instanceof NoSuchMethodException ? "it has no public constructor without parameters" : reason;
    }

    private static void leaveOut(Class<?> service, String className, String reason) {
        URL file = listed(service).get(className);
        warn(
                service,
                className,
                "The plug-in " + className + (file == null ? "" : " in " + jarOf(file)) + " was left out (" + reason
                        + "); mend it or rebuild it for this Cortiloop, or remove its jar.");
    }

    private static synchronized void warn(Class<?> service, String subject, String warning) {
        if (leftOut().putIfAbsent(service.getName() + " " + subject, new LeftOut(service.getName(), warning)) == null) {
            System.err.println(warning);
        }
    }

    private static synchronized boolean isLeftOut(Class<?> service, String className) {
        return leftOut().containsKey(service.getName() + " " + className);
    }

    private static Map<String, LeftOut> leftOut() {
        return LEFT_OUT.computeIfAbsent(loader(), loader -> new LinkedHashMap<>());
    }

    private static ClassLoader loader() {
        return Objects.requireNonNullElse(
                Thread.currentThread().getContextClassLoader(), ClassLoader.getSystemClassLoader());
    }
}
