package org.cortiloop.drivers.recording;

import java.io.IOException;
import java.util.List;
import java.util.Locale;

/** Runs a check under the locales that trip up numbers and letter case. */
public final class Locales {
    public interface Check {
        void run() throws IOException;
    }

    private Locales() {}

    public static void inEach(Check check) throws IOException {
        Locale original = Locale.getDefault();
        try {
            for (String tag : List.of("en-US", "de-DE", "tr-TR")) {
                Locale.setDefault(Locale.forLanguageTag(tag));
                check.run();
            }
        } finally {
            Locale.setDefault(original);
        }
    }
}
