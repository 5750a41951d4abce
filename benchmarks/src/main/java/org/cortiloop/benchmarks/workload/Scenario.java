package org.cortiloop.benchmarks.workload;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.server.engine.core.Paradigm;
import org.cortiloop.server.engine.protocol.Protocol;
import org.jspecify.annotations.Nullable;

/** A protocol and the channels to run it on. It reaches no real amplifier or stimulator, and none of the protocol's receivers. */
public record Scenario(Protocol protocol, ChannelLayout layout, boolean standard) {
    private static final String STANDARD = """
            participant: benchmark
            signal: {reference: average}
            features: {channels: all, bandsHz: [[18, 22], [130, 145]]}
            trials: {count: 100000}
            """;
    private static final int BEDSIDE_CHANNELS = 96;
    private static final double BEDSIDE_RATE_HZ = 1000;

    public Scenario {
        if (protocol.common().stimulation() != null) {
            protocol = protocol.with("stimulation.stimulator", "{driver: simulated, loadMs: 0}");
        }
        protocol = protocol.with("amplifier", "{driver: simulated}")
                .with("feedback.udp", "[]")
                .without("connector")
                .without("publish");
    }

    /** Two bands on each of 96 channels at 1 kHz. */
    public static Scenario bedside() {
        return of(null, null, null);
    }

    /** What is not given comes from the protocol's amplifier or model if they tell, and else is as at the bedside. */
    public static Scenario of(@Nullable Path protocolFile, @Nullable Integer channels, @Nullable Double rateHz) {
        Protocol protocol = protocolFile == null ? Protocol.parse(STANDARD) : Protocol.read(protocolFile);
        Optional<ChannelLayout> trained = protocol.trainedLayout();
        Optional<ChannelLayout> known = protocol.common().amplifier() == null
                ? Optional.empty()
                : protocol.amplifier().layout();
        double rate = Objects.requireNonNullElse(
                rateHz, known.or(() -> trained).map(ChannelLayout::rateHz).orElse(BEDSIDE_RATE_HZ));
        int count = Objects.requireNonNullElse(
                channels, known.map(ChannelLayout::count).orElse(BEDSIDE_CHANNELS));
        if (count < 1 || count > ChannelLayout.MAX_CHANNELS) {
            throw new InputException("--channels must be from 1 to " + ChannelLayout.MAX_CHANNELS + ".");
        }
        Set<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        protocol.namedChannels().stream().map(ChannelLayout::plain).forEach(names::add);
        trained.ifPresent(
                layout -> layout.names().stream().map(ChannelLayout::plain).forEach(names::add));
        for (int number = 1; names.size() < count; number++) {
            names.add("G" + number);
        }
        if (protocolFile == null && rate > BEDSIDE_RATE_HZ) {
            protocol = protocol.with("signal.decimateToHz", Words.number(BEDSIDE_RATE_HZ));
        }
        return new Scenario(
                protocol,
                ChannelLayout.ofVoltages(List.copyOf(names), rate),
                protocolFile == null && channels == null && rateHz == null);
    }

    /** The same with a stimulus asked for in every step of a run. */
    public Scenario alwaysStimulating() {
        // The watch rightly withholds pulses that come too fast for it to see the signal between them.
        return with("watch.enabled", "false").with("stimulation", """
                {stimulator: {driver: simulated}, policy: below, threshold: 1e300, rateHz: 1000,
                 blanking: {ms: 0, holdMs: 0},
                 electrode: {output: 1, diameterMm: 4}, pulse: {amplitudeMa: 0.1, phaseUs: 20},
                 limits: {maxAmplitudeMa: 1, maxRateHz: 1000, maxSessionChargeUc: 1000, maxDutyCycle: 1, maxDataAgeMs: 2000,
                          maxTrainS: 10, maxRunS: 3600}}
                """);
    }

    public Scenario with(String dottedKey, String yaml) {
        return new Scenario(protocol.with(dottedKey, yaml), layout, standard);
    }

    /** Throws {@link InputException} if the protocol does not suit the channels. */
    public double stepMs() {
        try (Paradigm paradigm = protocol.createParadigm(layout)) {
            return paradigm.stepMs();
        }
    }

    public String describe() {
        return layout.count() + " channels at " + Words.number(layout.rateHz()) + " Hz, simulated signal, recording "
                + (protocol.common().loop().recording() ? "on" : "off");
    }
}
