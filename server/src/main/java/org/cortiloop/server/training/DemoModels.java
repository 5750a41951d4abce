package org.cortiloop.server.training;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.drivers.simulated.TroubleSettings;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.engine.model.ModelKind;
import org.cortiloop.server.engine.practice.Practice;
import org.cortiloop.server.engine.protocol.Demonstrable;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.protocol.Trainable;
import org.cortiloop.server.engine.session.Folders;
import org.jspecify.annotations.Nullable;

/** Models that were trained on a simulated patient's calibration. They are gone once this is closed. */
public final class DemoModels implements Closeable {
    private static final double LONGEST_CALIBRATION_S = 1800;

    private final Demonstrable<?> type;
    private final PatientSettings patient;
    private @Nullable Path folder;

    /** Does no work yet. The calibration has other noise than this patient will have, and no trouble. */
    public DemoModels(Demonstrable<?> type, PatientSettings patient) {
        this.type = type;
        this.patient = patient;
    }

    /** The demo's protocol with no model. */
    public Protocol plainProtocol() {
        return type.protocolOf(type.demoProtocol());
    }

    /** The demo's protocol with a model of this kind. Throws {@link InputException} if the paradigm takes none such. */
    public Protocol protocolWith(String kindName) throws IOException {
        if (!(type instanceof Trainable<?> trainable)) {
            throw new InputException("The paradigm " + type.name() + " takes no trained decoder.");
        }
        if (!trainable.modelKinds().contains(kindName)) {
            throw new InputException("The paradigm " + type.name() + " takes no decoder '" + kindName
                    + "'; its decoders are " + Words.list(trainable.modelKinds()) + ".");
        }
        if (folder == null) {
            folder = Files.createTempDirectory("cortiloop-demo");
            Practice.run(
                    type.protocolOf(trainable.calibrationProtocol()),
                    patient.seeded(~patient.seed()).troubled(TroubleSettings.NONE),
                    LONGEST_CALIBRATION_S,
                    folder.resolve("calibration"));
        }
        ModelKind kind = ModelKind.named(kindName);
        Path model = folder.resolve(kindName + ".json");
        ModelTraining.run(
                kind,
                kind.quickFlags(),
                List.of(folder.resolve("calibration")),
                model,
                null,
                warning -> {},
                Job.UNWATCHED);
        return trainable.withModel(plainProtocol(), model);
    }

    @Override
    public void close() throws IOException {
        if (folder != null) {
            Folders.delete(folder);
        }
    }
}
