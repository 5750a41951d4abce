package org.cortiloop.server.engine.trials;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.cortiloop.dsp.burg.Band;
import org.cortiloop.dsp.signal.ChannelKind;
import org.cortiloop.dsp.signal.ChannelLayout;

/** Where a signal was picked up, which decides whether its high gamma is the brain's or the muscles'. */
public enum RecordingSite {
    SCALP,
    INTRACRANIAL;

    /** Both are free of mains and of rhythms. */
    private static final Band LOW_GAMMA = new Band(30, 46), HIGH_GAMMA = new Band(70, 96);

    /** Between those bands, the cortex's power falls at least as 1/f², by 0.68 in log10, and that of noise or muscle hardly. */
    private static final double LEAST_FALL = 0.4;

    /** In log10 of µV²/Hz, about 1 µV in the band. A scalp signal is weaker than this, unless noise or muscle flattens it. */
    private static final double LEAST_POWER = -1.5;

    /** What the kinds of most of these channels say; empty if they do not tell. */
    public static Optional<RecordingSite> ofKinds(ChannelLayout layout, int[] channels) {
        List<ChannelKind> kinds = IntStream.of(channels)
                .mapToObj(c -> layout.channels().get(c).kind())
                .toList();
        if (2 * Collections.frequency(kinds, ChannelKind.INTRACRANIAL) > kinds.size()) {
            return Optional.of(INTRACRANIAL);
        }
        return 2 * Collections.frequency(kinds, ChannelKind.BRAIN) >= kinds.size()
                        || kinds.contains(ChannelKind.INTRACRANIAL)
                ? Optional.empty()
                : Optional.of(SCALP);
    }

    /** What the signal looks like: only under the skull is high gamma strong and still falling. It takes no label into account. */
    public static RecordingSite of(SurveyedSpectrum spectrum) {
        double high = spectrum.medianLogPower(HIGH_GAMMA);
        return high > LEAST_POWER && spectrum.medianLogPower(LOW_GAMMA) - high > LEAST_FALL ? INTRACRANIAL : SCALP;
    }
}
