package org.cortiloop.server.paradigm.kit.pulses;

import java.util.List;
import java.util.Set;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.server.engine.protocol.Appearance;
import org.cortiloop.server.engine.protocol.CommonSettings;
import org.cortiloop.server.engine.protocol.Demonstrable;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.protocol.Stimulating;
import org.cortiloop.server.engine.protocol.StimulationSettings;
import org.cortiloop.server.engine.report.ReportKind;

/** What the paradigms of single pulses share. */
public abstract class PulsedType<S extends Record> implements Stimulating<S>, Demonstrable<S> {
    private static final double DEMO_RATE_HZ = 5000;

    /** 8 mA for 240 us on a 4 mm contact stays inside the default limits. */
    public static final String DEMO_STIMULATION = """
            participant: simulated
            stimulation:
              stimulator: {driver: simulated}
              electrode: {output: 1, diameterMm: 4}
              pulse: {amplitudeMa: 8, phaseUs: 240, first: anodic}
              rateHz: 1
              blanking: {marker: R1}
              limits: {maxAmplitudeMa: 8, maxRateHz: 2, maxSessionChargeUc: 2000}
            """;

    protected abstract String title();

    /** When pulses will come and how strong they are. Throws {@link InputException} if the limits forbid one. */
    public abstract String outlook(StimulationSettings stimulation, S settings);

    /** The amplitude under which the live view averages a pulse's response. */
    public double averagedUnder(double amplitudeMa, StimulationSettings stimulation) {
        return amplitudeMa;
    }

    @Override
    public final Appearance appearance() {
        return new Appearance(
                title(),
                List.of(
                        new Appearance.Phase("waiting", 6, "Not armed"),
                        new Appearance.Phase("pulses", 7, "Stimulating")),
                Appearance.Picture.NONE,
                Set.of(Appearance.Panel.EVOKED, Appearance.Panel.TRIALS),
                ReportKind.FACTS,
                List.of("feedback"),
                List.of());
    }

    @Override
    public final String stimulationOutlook(StimulationSettings stimulation, S settings) {
        if (stimulation.pulse().count() > 1
                || stimulation.rampStimuli() > 1
                || stimulation.policy() != StimulationSettings.Policy.WHILE_ON) {
            throw InputException.forKey(
                    "stimulation.policy",
                    "The paradigm " + name() + " gives single pulses of its own choosing; remove"
                            + " stimulation.policy, rampStimuli and pulse.count.");
        }
        return outlook(stimulation, settings);
    }

    @Override
    public Protocol complete(Protocol protocol) {
        stimulationOf(protocol.common());
        return protocol;
    }

    @Override
    public PatientSettings demoPatient(PatientSettings usual) {
        return usual.at(DEMO_RATE_HZ);
    }

    public final StimulationSettings stimulationOf(CommonSettings common) {
        StimulationSettings stimulation = common.stimulation();
        if (stimulation == null) {
            throw new InputException("The paradigm " + name() + " needs a stimulation section.");
        }
        return stimulation;
    }

    /** Throws {@link InputException} that names the key, unless the limits allow this amplitude. */
    public static double doseUc(String key, double amplitudeMa, StimulationSettings stimulation) {
        try {
            return stimulation
                    .prescription()
                    .approve(amplitudeMa, stimulation.choice().driver().nominal())
                    .doseUc();
        } catch (InputException e) {
            throw InputException.forKey(key, key + ": " + e.getMessage(), e);
        }
    }
}
