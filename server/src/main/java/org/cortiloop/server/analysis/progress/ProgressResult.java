package org.cortiloop.server.analysis.progress;

import java.util.List;
import java.util.Map;
import org.cortiloop.dsp.statistics.Trend;

/**
 * How a patient did over some feedback sessions. It serialises to JSON as it stands.
 *
 * @param headline the finding for the latest session, in a few words
 * @param summary the findings in plain sentences
 * @param playedBack whether all the sessions were; otherwise none is
 * @param trends by measure, per session; empty for fewer than three sessions
 * @param separations empty unless a session left a learned model, and others follow it
 */
public record ProgressResult(
        String headline,
        List<String> summary,
        List<String> notes,
        String participant,
        boolean simulated,
        boolean playedBack,
        List<String> baselines,
        List<SessionResult> sessions,
        Map<String, Trend> trends,
        List<Separation> separations) {}
