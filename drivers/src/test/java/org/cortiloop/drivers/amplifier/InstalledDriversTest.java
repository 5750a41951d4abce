package org.cortiloop.drivers.amplifier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import org.cortiloop.drivers.lsl.LslDriver;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InstalledDriversTest {
    public static final class Twin implements AmplifierDriver<PatientSettings> {
        @Override
        public String name() {
            return "LSL";
        }

        @Override
        public Class<PatientSettings> settingsType() {
            return PatientSettings.class;
        }

        @Override
        public Amplifier create(PatientSettings settings) {
            throw new UnsupportedOperationException();
        }
    }

    @Test
    void aBrokenPlugInOrOneWithATakenNameIsLeftOutAndTold(@TempDir Path folder) throws IOException {
        Files.writeString(
                Files.createDirectories(folder.resolve("META-INF/services")).resolve(AmplifierDriver.class.getName()),
                "org.example.Gone\n" + Twin.class.getName());
        ClassLoader own = Thread.currentThread().getContextClassLoader();
        try (URLClassLoader plugins =
                new URLClassLoader(new URL[] {folder.toUri().toURL()}, own)) {
            Thread.currentThread().setContextClassLoader(plugins);
            InstalledDrivers installed = InstalledDrivers.find();

            assertThat(installed.byName().get("lsl")).isInstanceOf(LslDriver.class);
            assertThat(installed.problems()).hasSize(2);
            assertThatThrownBy(() -> AmplifierDriver.named("gone"))
                    .hasMessageContainingAll("org.example.Gone", "'LSL' already");
        } finally {
            Thread.currentThread().setContextClassLoader(own);
        }
    }
}
