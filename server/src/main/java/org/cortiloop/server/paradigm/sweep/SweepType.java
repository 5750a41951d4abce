package org.cortiloop.server.paradigm.sweep;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Setting;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.server.engine.core.Numerics;
import org.cortiloop.server.engine.core.Paradigm;
import org.cortiloop.server.engine.protocol.CommonSettings;
import org.cortiloop.server.engine.protocol.StimulationSettings;
import org.cortiloop.server.engine.settings.Unused;
import org.cortiloop.server.paradigm.kit.pulses.Dosing;
import org.cortiloop.server.paradigm.kit.pulses.PulsedRun;
import org.cortiloop.server.paradigm.kit.pulses.PulsedType;

/** Registers {@code intensity-sweep}: each of some intensities many times, in seeded random order. */
public final class SweepType extends PulsedType<SweepType.Settings> {
    private static final int MAX_INTENSITIES = 32;

    @Unused(
            keys = {"signal", "feedback"},
            but = {"badChannels", "flatMs", "flatUv", "saturatedUv", "udp"})
    @Unused(
            keys = {
                "stimulation.policy",
                "stimulation.rampStimuli",
                "stimulation.falseRateAtRest",
                "stimulation.feature",
                "stimulation.threshold",
                "stimulation.pulse.count",
                "stimulation.pulse.trainHz"
            })
    record Settings(
            @Setting(fallback = "{}") SignalSettings signal,
            @Setting(fallback = "{}") Sweep sweep) {}

    record Sweep(
            @Setting(fallback = "[1, 2, 3, 4, 5, 6, 7, 8]", min = 1e-4, help = "The currents to give, in random order.")
            List<Double> intensitiesMa,

            @Setting(fallback = "100", min = 1, max = 10_000, help = "How many pulses each current gets.")
            int repeats) {
        Sweep {
            int count = intensitiesMa.size();
            if (count == 0 || count > MAX_INTENSITIES || new HashSet<>(intensitiesMa).size() < count) {
                throw InputException.forKey(
                        "sweep.intensitiesMa",
                        "sweep.intensitiesMa needs 1 to " + MAX_INTENSITIES + " different amplitudes.");
            }
        }
    }

    @Override
    public String name() {
        return "intensity-sweep";
    }

    @Override
    public Class<Settings> settingsType() {
        return Settings.class;
    }

    @Override
    protected String title() {
        return "Intensity sweep";
    }

    @Override
    public Paradigm create(CommonSettings common, Settings settings, ChannelLayout layout, Numerics numerics) {
        return new PulsedRun(
                        new Shuffled(settings.sweep(), common.seed()),
                        stimulationOf(common),
                        settings.signal(),
                        layout,
                        new BitSet())
                .under(numerics);
    }

    @Override
    public String outlook(StimulationSettings stimulation, Settings settings) {
        Sweep sweep = settings.sweep();
        double doseUc = sweep.repeats()
                * sweep.intensitiesMa().stream()
                        .mapToDouble(amplitudeMa -> doseUc("sweep.intensitiesMa", amplitudeMa, stimulation))
                        .sum();
        if (doseUc > stimulation.limits().maxSessionChargeUc() * (1 + 1e-12)) {
            throw InputException.forKey(
                    "sweep.repeats",
                    "One sweep gives " + Words.number(doseUc)
                            + " uC, more than limits.maxSessionChargeUc; lower sweep.repeats.");
        }
        int pulses = sweep.repeats() * sweep.intensitiesMa().size();
        return "During a run, " + pulses + " pulses of "
                + Words.list(sweep.intensitiesMa().stream().map(Words::number).toList())
                + " mA in random order, whatever the patient does: " + Words.number(doseUc) + " uC in about "
                + Math.round(pulses * stimulation.intervalS()) + " s."
                + (stimulation.choice().driver().isReal()
                                && stimulation.blanking().marker() == null
                        ? " Without stimulation.blanking.marker the pulses' times are estimates, which blurs the responses."
                        : "");
    }

    @Override
    public String demoProtocol() {
        return DEMO_STIMULATION;
    }

    private static final class Shuffled implements Dosing {
        private final Sweep sweep;
        private final long seed;
        private double[] orderMa = new double[0];
        private int given;

        Shuffled(Sweep sweep, long seed) {
            this.sweep = sweep;
            this.seed = seed;
        }

        @Override
        public void beginRun(int run) {
            List<Double> all = new ArrayList<>();
            sweep.intensitiesMa().forEach(amplitudeMa -> all.addAll(Collections.nCopies(sweep.repeats(), amplitudeMa)));
            Collections.shuffle(all, new Random(seed * 1_000_003 + run));
            orderMa = all.stream().mapToDouble(Double::doubleValue).toArray();
            given = 0;
        }

        @Override
        public double nextMa() {
            return given < orderMa.length ? orderMa[given] : 0;
        }

        @Override
        public void onGiven(long sample) {
            given++;
        }
    }
}
