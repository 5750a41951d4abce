package org.cortiloop.server.paradigm.hold;

import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.cortiloop.decoders.evoked.IntensityModel;
import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.decoders.model.ModelFile;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Setting;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.server.engine.core.Numerics;
import org.cortiloop.server.engine.core.Paradigm;
import org.cortiloop.server.engine.protocol.CommonSettings;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.protocol.StimulationSettings;
import org.cortiloop.server.engine.protocol.UsesModel;
import org.cortiloop.server.engine.settings.Unused;
import org.cortiloop.server.paradigm.kit.pulses.PulsedRun;
import org.cortiloop.server.paradigm.kit.pulses.PulsedType;
import org.jspecify.annotations.Nullable;

/** Registers {@code response-hold}: changes the amplitude in bounded steps, so that the evoked response stays at a target. */
public final class HoldType extends PulsedType<HoldType.Settings> implements UsesModel<HoldType.Settings> {
    private static final double DEMO_DRIFT_PER_MINUTE = -0.04;
    private static final int AVERAGED_LEVELS = 16;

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
    record Settings(@Setting(fallback = "{}") SignalSettings signal, HoldSettings hold) {}

    /** Read along with the protocol, so that a stream's first samples need not wait for it. */
    private final Map<Path, IntensityModel> models = new ConcurrentHashMap<>();

    @Override
    public String name() {
        return "response-hold";
    }

    @Override
    public Class<Settings> settingsType() {
        return Settings.class;
    }

    @Override
    public Protocol complete(Protocol protocol) {
        modelOf(((Settings) protocol.settings()).hold());
        return super.complete(protocol);
    }

    @Override
    public boolean hasSimulatedModel(Settings settings) {
        IntensityModel model = modelOf(settings.hold());
        return model != null && model.presentation().simulated();
    }

    @Override
    public String modelKey() {
        return "hold.model";
    }

    @Override
    public @Nullable Path modelFile(Settings settings) {
        return settings.hold().model();
    }

    @Override
    public List<String> namedChannels(Settings settings) {
        return settings.hold().channels();
    }

    @Override
    protected String title() {
        return "Holding a response";
    }

    @Override
    public Paradigm create(CommonSettings common, Settings settings, ChannelLayout layout, Numerics numerics) {
        StimulationSettings stimulation = stimulationOf(common);
        HoldSettings hold = settings.hold();
        IntensityModel model = modelOf(hold);
        ResponseGauge gauge = model == null ? new TemplateGauge(hold, layout) : new ModelGauge(model, layout);
        BitSet essential = new BitSet();
        (model == null ? hold.channels() : model.main().channels())
                .forEach(name -> essential.set(layout.indexOf(name)));
        return new PulsedRun(
                        new ResponseHolding(hold, stimulation, gauge, layout),
                        stimulation,
                        settings.signal(),
                        layout,
                        essential)
                .under(numerics);
    }

    @Override
    public String outlook(StimulationSettings stimulation, Settings settings) {
        HoldSettings hold = settings.hold();
        doseUc("hold.targetMa", hold.targetMa(), stimulation);
        doseUc("hold.minMa", hold.minMa(), stimulation);
        if (stimulation.choice().driver().isReal() && stimulation.blanking().marker() == null) {
            throw InputException.forKey(
                    "stimulation.blanking.marker",
                    "response-hold needs stimulation.blanking.marker, since a response that is read at"
                            + " the wrong time looks too small; wire the stimulator's sync output to the amplifier.");
        }
        return "During a run, " + hold.pulses() + " pulses, whatever the patient does. They start at "
                + Words.number(hold.targetMa()) + " mA and follow the response by up to "
                + Words.number(hold.maxStepMa()) + " mA a pulse, between " + Words.number(hold.minMa()) + " and "
                + Words.number(stimulation.pulse().amplitudeMa()) + " mA.";
    }

    @Override
    public double averagedUnder(double amplitudeMa, StimulationSettings stimulation) {
        double stepMa = stimulation.pulse().amplitudeMa() / AVERAGED_LEVELS;
        return stepMa * Math.rint(amplitudeMa / stepMa);
    }

    @Override
    public String demoProtocol() {
        return DEMO_STIMULATION + "hold: {targetMa: 4, channels: [G28, G35, G37, G44]}\n";
    }

    @Override
    public PatientSettings demoPatient(PatientSettings usual) {
        return super.demoPatient(usual).drifting(DEMO_DRIFT_PER_MINUTE);
    }

    private @Nullable IntensityModel modelOf(HoldSettings hold) {
        Path file = hold.model();
        if (file == null) {
            return null;
        }
        IntensityModel model = models.computeIfAbsent(file, path -> IntensityModel.read(ModelFile.open(path)));
        if (!model.unit().equals("mA") || !model.main().responds()) {
            throw new InputException(file
                    + (model.main().responds()
                            ? " does not decode milliamperes; train it on a session, or with --unit mA."
                            : " found no response in training, and so cannot hold one."));
        }
        if (hold.targetMa() <= model.lowest() || hold.targetMa() >= model.highest()) {
            throw InputException.forKey(
                    "hold.targetMa",
                    "hold.targetMa must lie between the model's lowest and highest intensity, "
                            + Words.number(model.lowest()) + " and " + Words.number(model.highest()) + " mA.");
        }
        return model;
    }
}
