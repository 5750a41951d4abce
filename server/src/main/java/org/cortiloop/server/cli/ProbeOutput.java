package org.cortiloop.server.cli;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.drivers.probe.ProbeReport;
import org.cortiloop.drivers.probe.ProbeReport.ChannelQuality;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.jspecify.annotations.Nullable;

/** A probe's report, for programs and for people. */
final class ProbeOutput {
    private ProbeOutput() {}

    static Map<String, @Nullable Object> json(ProbeReport report, StreamInfo stream) {
        Map<String, @Nullable Object> json = new LinkedHashMap<>();
        json.put("device", stream.device());
        json.put("simulated", stream.simulated());
        json.put("details", stream.details());
        json.put("channels", stream.layout().names());
        json.put("rateHz", stream.layout().rateHz());
        json.put("trueRateHz", report.trueRateHz());
        json.put("trueRateErrorPpm", report.trueRateErrorPpm());
        json.put("deviceDelayMs", stream.delayMs());
        json.put("blockMs", report.meanBlockMs());
        json.put("jitterMs", report.jitterMs());
        json.put("samples", report.samples());
        json.put("gaps", report.gaps());
        json.put("lostSamples", report.lostSamples());
        json.put("reconnects", report.reconnects());
        json.put("markers", report.markers());
        json.put("quality", report.quality());
        json.put("impedancesKohm", report.impedancesKohm());
        json.put("batteryPercent", report.batteryPercent());
        json.put("warnings", report.warnings());
        if (report.problem() != null) {
            json.put("error", report.problem());
        }
        return json;
    }

    static String text(ProbeReport report, StreamInfo stream) {
        ChannelLayout layout = stream.layout();
        StringJoiner text = new StringJoiner("\n", stream.simulated() ? "SIMULATED DATA\n" : "", "");
        text.add(String.format(
                        Locale.ROOT,
                        "%-10s %-13s %10s %10s %10s %10s",
                        "Channel",
                        "Signal",
                        "Offset uV",
                        "RMS uV",
                        "Mains uV",
                        report.impedancesKohm().isEmpty() ? "" : "kOhm")
                .stripTrailing());
        for (ChannelQuality channel : report.quality()) {
            Double kiloohms = report.impedancesKohm().get(channel.channel());
            text.add(String.format(
                            Locale.ROOT,
                            "%-10s %-13s %10.1f %10.1f %10.1f",
                            channel.channel(),
                            channel.verdict(),
                            channel.offset(),
                            channel.rms(),
                            channel.mainsRms())
                    + (kiloohms == null ? "" : String.format(Locale.ROOT, " %10.1f", kiloohms)));
        }
        long suspect = report.quality().stream()
                .filter(channel -> !channel.verdict().equals(ChannelQuality.OK))
                .count();
        text.add("").add(line("device", stream.device()));
        stream.details().forEach((key, value) -> text.add(line(key, value)));
        text.add(line("channels", layout.count() + (suspect == 0 ? ", all ok" : ", " + suspect + " to look at")));
        text.add(line("rate", Words.number(layout.rateHz()) + " Hz; " + trueRate(report, layout.rateHz())));
        text.add(line(
                "delay",
                stream.delayMs() == null ? "not declared" : Words.number(stream.delayMs()) + " ms, as declared"));
        text.add(line(
                "blocks",
                String.format(
                        Locale.ROOT,
                        "%.1f ms; jitter: median %.2f ms, 99th percentile %.2f ms, worst %.2f ms",
                        report.meanBlockMs(),
                        report.jitterMs().get("p50"),
                        report.jitterMs().get("p99"),
                        report.jitterMs().get("max"))));
        text.add(line(
                "samples",
                report.samples() + ", with " + report.lostSamples() + " lost in " + report.gaps() + " gaps; "
                        + report.reconnects() + " reconnects, " + report.markers() + " markers"));
        if (report.batteryPercent() != null) {
            text.add(line("battery", Math.round(report.batteryPercent()) + "%"));
        }
        return text.toString();
    }

    private static String trueRate(ProbeReport report, double nominalHz) {
        Double trueHz = report.trueRateHz();
        return trueHz == null
                ? "probe for longer to measure the true rate"
                : String.format(
                        Locale.ROOT,
                        "measured %.3f Hz (%+.0f ppm, standard error %.0f)",
                        trueHz,
                        (trueHz / nominalHz - 1) * 1e6,
                        report.trueRateErrorPpm());
    }

    private static String line(String label, String value) {
        return String.format(Locale.ROOT, "%-10s %s", label, value);
    }
}
