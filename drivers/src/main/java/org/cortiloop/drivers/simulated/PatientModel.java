package org.cortiloop.drivers.simulated;

import java.util.Locale;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.TreeMap;
import org.cortiloop.drivers.amplifier.SignalSource;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.ChannelLayout;

/** Adds a simulated patient. {@link ServiceLoader} finds implementations. */
public interface PatientModel {
    /** What a protocol writes after {@code patient:}. */
    String name();

    /** A patient with a montage of its own takes no notice of {@code contacts} and {@code rateHz}. */
    ChannelLayout layout(PatientSettings settings);

    /** Its stream says that it is simulated, and its first sample carries the simulation's marker. */
    SignalSource create(PatientSettings settings);

    /** Throws {@link InputException} if there is none of that name. */
    static PatientModel named(String name) {
        Map<String, PatientModel> models = new TreeMap<>();
        for (PatientModel model : ServiceLoader.load(PatientModel.class)) {
            models.put(model.name(), model);
        }
        PatientModel model = models.get(name.toLowerCase(Locale.ROOT));
        if (model == null) {
            throw new InputException("There is no simulated patient '" + name + "'; the patients are "
                    + Words.list(models.keySet()) + ".");
        }
        return model;
    }
}
