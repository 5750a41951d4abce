package org.cortiloop.server.paradigm.hold;

import org.cortiloop.decoders.evoked.IntensityDecoder;
import org.cortiloop.decoders.evoked.IntensityModel;
import org.cortiloop.decoders.evoked.Preprocessing;
import org.cortiloop.dsp.signal.ChannelLayout;

/** Asks a trained model. */
final class ModelGauge implements ResponseGauge {
    private final Preprocessing preprocessing;
    private final IntensityDecoder decoder;

    ModelGauge(IntensityModel model, ChannelLayout layout) {
        preprocessing = model.preprocessing();
        decoder = new IntensityDecoder(model, model.main(), layout);
    }

    @Override
    public Preprocessing preprocessing() {
        return preprocessing;
    }

    @Override
    public double measure(float[] epoch) {
        double amplitudeMa = decoder.decode(epoch);
        return !Double.isNaN(amplitudeMa) && decoder.wasFamiliar() ? amplitudeMa : Double.NaN;
    }
}
