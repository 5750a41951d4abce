package org.cortiloop.drivers.simulated;

import java.io.IOException;
import org.cortiloop.drivers.stimulator.Capabilities;
import org.cortiloop.drivers.stimulator.Stimulator;
import org.cortiloop.drivers.stimulator.StimulatorDriver;
import org.cortiloop.drivers.stimulator.Waveform;
import org.cortiloop.dsp.input.Setting;
import org.jspecify.annotations.Nullable;

/** A stimulator that gives no current. The simulated patient feels its pulses all the same. */
public final class SimulatedStimulatorDriver implements StimulatorDriver<SimulatedStimulatorDriver.Settings> {
    /** As an STG4008 with the 16 mA range. */
    private static final Capabilities CAPABILITIES = new Capabilities(8, 16_000_000, 2000, 20);

    /**
     * The driver's keys.
     *
     * @param loadMs how long a download takes
     */
    public record Settings(
            @Setting(fallback = "250", min = 0, max = 5000) int loadMs) {}

    @Override
    public String name() {
        return "simulated";
    }

    @Override
    public Class<Settings> settingsType() {
        return Settings.class;
    }

    @Override
    public boolean isReal() {
        return false;
    }

    @Override
    public Capabilities nominal() {
        return CAPABILITIES;
    }

    @Override
    public Stimulator open(Settings settings, int output, Stimulator.Listener listener) {
        return new StandIn(settings, listener);
    }

    private static final class StandIn implements Stimulator {
        private final Settings settings;
        private final Listener listener;
        private volatile @Nullable Waveform loaded;

        StandIn(Settings settings, Listener listener) {
            this.settings = settings;
            this.listener = listener;
        }

        @Override
        public Capabilities capabilities() {
            return CAPABILITIES;
        }

        @Override
        public void load(Waveform waveform) throws IOException {
            try {
                Thread.sleep(settings.loadMs());
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new IOException("The download was interrupted.", e);
            }
            loaded = waveform;
        }

        @Override
        public void fire() throws IOException {
            Waveform waveform = loaded;
            if (waveform == null) {
                throw new IOException("The simulated stimulator was fired while empty.");
            }
            listener.onSimulatedStimulus(waveform);
        }

        @Override
        public void stop() {
            loaded = null;
        }

        @Override
        public void keepAlive() {}

        @Override
        public void close() {
            loaded = null;
        }
    }
}
