package org.cortiloop.drivers.file;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Optional;
import org.cortiloop.drivers.amplifier.Amplifier;
import org.cortiloop.drivers.amplifier.BuiltInDriver;
import org.cortiloop.drivers.amplifier.EmulatorOptions;
import org.cortiloop.drivers.amplifier.PacedAmplifier;
import org.cortiloop.drivers.recording.ReadOptions;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.Recordings;
import org.cortiloop.dsp.input.Setting;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.jspecify.annotations.Nullable;

/** Plays any supported recording at its own pace. */
public final class FileDriver extends BuiltInDriver<FileDriver.Settings> {
    /**
     * The driver's keys.
     *
     * @param rateHz for a table with no time column
     * @param events a table of markers beside the recording
     * @param stream which XDF stream or TDT store
     * @param scaleUv microvolts per stored value, where the file names no unit
     */
    public record Settings(
            @Setting(help = "The recording or session folder to play.")
            Path path,

            @Setting(min = 1e-3, max = ChannelLayout.MAX_RATE_HZ, help = "Only for a table that has no time column.")
            @Nullable
            Double rateHz,

            @Setting(help = "A table of markers that goes with the recording.") @Nullable
            Path events,

            @Setting(help = "Which XDF stream or TDT store, if there are several.") @Nullable
            String stream,

            @Setting(help = "Microvolts for a stored 1, where the file names no unit.") @Nullable
            Double scaleUv,

            @Setting(fallback = "1", min = 1, max = 100, help = "1 is real time, and 4 is four times as fast.")
            double speed) {}

    public FileDriver() {
        super("file", "A recording, played as if it were live", Settings.class);
    }

    @Override
    public Amplifier create(Settings settings) {
        return new PacedAmplifier(
                new RecordingSource(open(settings), settings.path()), EmulatorOptions.USUAL_BLOCK_MS, settings.speed());
    }

    @Override
    public Optional<ChannelLayout> layoutOf(Settings settings) {
        try (Recording recording = open(settings)) {
            return Optional.of(recording.layout());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The recording that these settings would play. */
    public static Recording open(Settings settings) {
        return Recordings.open(
                settings.path(),
                new ReadOptions(settings.rateHz(), settings.events(), settings.stream(), settings.scaleUv()));
    }
}
