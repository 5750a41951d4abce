package org.cortiloop.benchmarks.gate;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.cortiloop.benchmarks.workload.Scenario;
import org.cortiloop.benchmarks.workload.StepWorkload;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.server.engine.protocol.Demonstrable;
import org.cortiloop.server.engine.protocol.Trainable;
import org.cortiloop.server.training.DemoModels;

/** The step of every paradigm with each kind of model that it takes, on its demo's channels. */
final class ParadigmChecks {
    /** Any more invalid steps than this would skip enough work to flatter the time. */
    private static final double INVALID_SHARE = 0.02;

    /** Takes a scenario, and the name to give its checks. */
    interface Judge {
        void hold(String name, Scenario scenario) throws IOException, InterruptedException;
    }

    private ParadigmChecks() {}

    /** Those whose name is wanted. Each model is first trained on a simulated calibration. */
    static void forEach(Predicate<String> wanted, Judge judge) throws IOException, InterruptedException {
        for (Demonstrable<?> type : Demonstrable.all()) {
            PatientSettings patient = type.demoPatient(PatientSettings.of(64, 1, 1));
            for (Map.Entry<String, String> further : type.gatedProtocols().entrySet()) {
                String name = type.name() + ", " + further.getKey();
                if (wanted.test(name)) {
                    judge.hold(name, new Scenario(type.protocolOf(further.getValue()), patient.layout(), false));
                }
            }
            try (DemoModels models = new DemoModels(type, patient)) {
                List<String> kinds = type instanceof Trainable<?> trainable ? trainable.modelKinds() : List.of();
                for (String kind : kinds) {
                    String name = type.name() + ", " + kind;
                    if (wanted.test(name)) {
                        judge.hold(name, new Scenario(models.protocolWith(kind), patient.layout(), false));
                    }
                }
                if (kinds.isEmpty()
                        && wanted.test(type.name())
                        && models.plainProtocol().common().stimulation() == null) {
                    judge.hold(type.name(), new Scenario(models.plainProtocol(), patient.layout(), false));
                }
            }
        }
    }

    static List<Check> measure(String name, Scenario scenario, StepWorkload steps, Budgets budgets) {
        Trials.Steps cost = Trials.settledSteps(steps, budgets.bytesPerStep());
        return List.of(
                Check.of(name + ": allocation", cost.bytesPerStep(), budgets.bytesPerStep(), "bytes"),
                Check.of(name + ": p99", cost.p99Ms(), scenario.stepMs() * budgets.p99ShareOfStep(), "ms"),
                Check.of(name + ": invalid", steps.invalidShare(), INVALID_SHARE, "of steps"));
    }
}
