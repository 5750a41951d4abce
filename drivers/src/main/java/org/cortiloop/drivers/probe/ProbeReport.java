package org.cortiloop.drivers.probe;

import java.util.List;
import java.util.Map;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.jspecify.annotations.Nullable;

/**
 * What a probe found.
 *
 * @param problem why the device did not stream for the whole time, or null
 * @param stream null if no signal came
 * @param trueRateHz against the host's monotonic clock; null if the probe was too short to tell
 * @param trueRateErrorPpm its standard error
 * @param jitterMs {@code p50}, {@code p99} and {@code max} of how much later than the earliest the blocks came
 * @param impedancesKohm where the device measured them
 */
public record ProbeReport(
        @Nullable String problem,
        @Nullable StreamInfo stream,
        long samples,
        @Nullable Double trueRateHz,
        @Nullable Double trueRateErrorPpm,
        double meanBlockMs,
        Map<String, Double> jitterMs,
        long gaps,
        long lostSamples,
        long reconnects,
        long markers,
        List<ChannelQuality> quality,
        Map<String, Double> impedancesKohm,
        @Nullable Double batteryPercent,
        List<String> warnings) {
    /**
     * One channel, in its own unit: microvolts for a voltage.
     *
     * @param verdict {@code ok}, {@code flat}, {@code saturated}, {@code not a number}, or {@code mains} where hum has
     *     more than half of the power
     * @param rms about the mean of each second
     * @param mainsRms at 50 or 60 Hz, whichever is stronger
     */
    public record ChannelQuality(String channel, String verdict, double offset, double rms, double mainsRms) {
        public static final String OK = "ok";
    }
}
