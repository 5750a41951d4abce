package org.cortiloop.drivers.simulated;

import java.util.Map;
import org.cortiloop.drivers.amplifier.SignalSource;
import org.cortiloop.drivers.plugin.Plugins;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.ChannelLayout;

/** Adds a simulated patient. Implementations are listed in {@code META-INF/services}. */
public interface PatientModel {
    /** What a protocol writes after {@code patient:}. */
    String name();

    /** A patient with a montage of its own takes no notice of {@code contacts} and {@code rateHz}. */
    ChannelLayout layout(PatientSettings settings);

    /** Its stream says that it is simulated, and its first sample carries the simulation's marker. */
    SignalSource create(PatientSettings settings);

    static Map<String, PatientModel> all() {
        return Plugins.byName(PatientModel.class, PatientModel::name, model -> {});
    }

    /** Throws {@link InputException} if there is none of that name. */
    static PatientModel named(String name) {
        return Plugins.named(PatientModel.class, all(), name, "simulated patient", "patients");
    }
}
