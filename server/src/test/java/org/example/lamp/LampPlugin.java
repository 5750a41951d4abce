package org.example.lamp;

import java.nio.file.Path;

/** The class path entry that registers {@link LampType} and {@link QuietnessKind}. No other test sees them. */
public final class LampPlugin {
    private LampPlugin() {}

    public static Path registration() {
        return Path.of(System.getProperty("cortiloop.root"), "server/src/test/resources/org/example/lamp/registration");
    }
}
