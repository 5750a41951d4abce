package org.cortiloop.server.engine.session;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.jspecify.annotations.Nullable;

/**
 * The figures of a session, so far or at its end.
 *
 * @param folder null if nothing was recorded
 * @param seal the final hash, once a recorded session has ended in order
 * @param latencyUs from a block's arrival to its datagram; in a replay, the time that a step's arithmetic took
 * @param results the paradigm's own, with their description for people
 */
public record Summary(
        @Nullable Path folder,
        @Nullable String seal,
        @Nullable Path learnedModel,
        StreamInfo stream,
        @Nullable Double trueRateHz,
        long samples,
        long lostSamples,
        long steps,
        long invalidSteps,
        long missedDeadlines,
        long latticeRefits,
        long stimuli,
        long alarms,
        Map<String, Double> latencyUs,
        Map<String, @Nullable Object> results,
        String resultsText) {
    static Map<String, Double> percentilesUs(Histogram nanoseconds) {
        Map<String, Double> percentiles = new LinkedHashMap<>();
        percentiles.put("p50", (double) nanoseconds.getValueAtPercentile(50) / 1000);
        percentiles.put("p99", (double) nanoseconds.getValueAtPercentile(99) / 1000);
        percentiles.put("max", (double) nanoseconds.getMaxValue() / 1000);
        return percentiles;
    }

    public Map<String, @Nullable Object> toJson() {
        Map<String, @Nullable Object> json = new LinkedHashMap<>();
        json.put(
                "session",
                folder == null ? null : folder.toAbsolutePath().normalize().toString());
        json.put("seal", seal);
        if (learnedModel != null) {
            json.put("learnedModel", learnedModel.toAbsolutePath().normalize().toString());
        }
        json.put("simulated", stream.simulated());
        json.put("playedBack", stream.playedBack());
        json.put("rateHz", stream.layout().rateHz());
        json.put("trueRateHz", trueRateHz);
        json.put("deviceDelayMs", stream.delayMs());
        json.put("samples", samples);
        json.put("lostSamples", lostSamples);
        json.put("steps", steps);
        json.put("invalidSteps", invalidSteps);
        json.put("missedDeadlines", missedDeadlines);
        json.put("latticeRefits", latticeRefits);
        json.put("stimuli", stimuli);
        json.put("alarms", alarms);
        json.putAll(results);
        // Every summary has these keys; only motor feedback gives them a value.
        Stream.of("twv", "vpt", "cvmS").forEach(key -> json.putIfAbsent(key, null));
        json.put("latencyUs", latencyUs);
        return json;
    }

    public String describe() {
        return String.format(
                Locale.ROOT,
                """
                %s%.1f s of signal in %d steps: %d invalid, %d late, %d samples lost.
                %s
                Latency of a step: median %.0f us, 99th percentile %.0f us, worst %.0f us.%s""",
                (stream.simulated() ? "SIMULATED DATA\n" : "") + (stream.playedBack() ? "PLAYED BACK\n" : ""),
                (double) samples / stream.layout().rateHz(),
                steps,
                invalidSteps,
                missedDeadlines,
                lostSamples,
                resultsText
                        + (stimuli == 0 ? "" : " " + stimuli + " stimuli were given.")
                        + (alarms == 0 ? "" : " Alarms: " + alarms + "."),
                latencyUs.get("p50"),
                latencyUs.get("p99"),
                latencyUs.get("max"),
                (learnedModel == null ? "" : "\nTo carry on, name this as classifier.model: " + learnedModel)
                        + (seal == null ? "" : "\nIts seal, to be noted elsewhere: " + seal)
                        + (folder == null ? "" : "\nThe session is in " + folder));
    }
}
