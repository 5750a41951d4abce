package org.cortiloop.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.cortiloop.drivers.dsi.HeadsetRig;
import org.cortiloop.drivers.dsi.StreamerRig;
import org.cortiloop.drivers.gusbamp.GusbampRig;
import org.cortiloop.drivers.lsl.LiblslRig;
import org.cortiloop.drivers.pentusa.PentusaRig;
import org.cortiloop.drivers.rda.RecorderRig;
import org.cortiloop.drivers.testing.DeviceRig;
import org.cortiloop.drivers.testing.SameDecisions;
import org.cortiloop.server.testing.Cli;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class EveryDriverTest {
    static Stream<Named<Callable<DeviceRig<?>>>> rigs() {
        return Stream.of(
                Named.of("brainamp-rda", RecorderRig::new),
                Named.of("dsi-serial", HeadsetRig::new),
                Named.of("dsi-streamer", StreamerRig::new),
                Named.of("gusbamp on Windows", () -> new GusbampRig(true, 4)),
                Named.of("gusbamp on Linux", () -> new GusbampRig(false, 4)),
                Named.of("lsl", LiblslRig::new),
                Named.of("pentusa", () -> new PentusaRig(64, 30)));
    }

    @ParameterizedTest
    @MethodSource("rigs")
    void aRealRecordingDecidesThroughTheDriverAsInAReplay(Callable<DeviceRig<?>> rigs, @TempDir Path folder)
            throws Exception {
        try (DeviceRig<?> rig = rigs.call()) {
            SameDecisions.check(rig, folder, arguments -> {
                Cli.Result result = Cli.run((Object[]) arguments);
                assertThat(result.status()).as(result.err()).isZero();
                return result.status();
            });
        }
    }
}
