package org.cortiloop.drivers.amplifier;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.TreeMap;
import org.cortiloop.dsp.input.Words;

/**
 * The drivers on the class path. A broken plug-in is left out, and takes no other driver with it.
 *
 * @param problems a sentence for each driver that was left out
 */
public record InstalledDrivers(Map<String, AmplifierDriver<?>> byName, List<String> problems) {
    /** After some faults the loader cannot move on, and would report the same one for ever. */
    private static final int MAX_PROBLEMS = 50;

    public static InstalledDrivers find() {
        Map<String, AmplifierDriver<?>> byName = new TreeMap<>();
        List<String> problems = new ArrayList<>();
        Iterator<?> found = ServiceLoader.load(AmplifierDriver.class).iterator();
        while (problems.size() < MAX_PROBLEMS) {
            try {
                if (!found.hasNext()) {
                    break;
                }
                AmplifierDriver<?> driver = (AmplifierDriver<?>) found.next();
                if (byName.putIfAbsent(driver.name().toLowerCase(Locale.ROOT), driver) != null) {
                    problems.add(
                            "The plug-in " + driver.getClass().getName() + " was left out, since there is a driver '"
                                    + driver.name() + "' already; rename it or remove its jar.");
                }
            } catch (ServiceConfigurationError | LinkageError | RuntimeException e) {
                problems.add("A plug-in could not be loaded (" + Words.reason(e)
                        + "); rebuild it for this Cortiloop, or remove its jar.");
            }
        }
        return new InstalledDrivers(byName, problems.stream().distinct().toList());
    }
}
