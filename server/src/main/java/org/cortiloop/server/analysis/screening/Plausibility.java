package org.cortiloop.server.analysis.screening;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.cortiloop.dsp.signal.ScalpSite;
import org.cortiloop.server.engine.trials.Mains;

/** Says which points of the map look like motor activity, from their site, frequency and sign. */
final class Plausibility {
    private static final double LOWEST_RHYTHM_HZ = 8, HIGHEST_SCALP_RHYTHM_HZ = 30, LOWEST_GAMMA_HZ = 40;
    /** A strip this small may well lie wholly on the hand area. */
    private static final int FEW_CHANNELS = 8;

    private final ScreeningResult.R2Map map;
    private final double threshold;
    private final Mains mains;
    private final boolean cap;
    private final List<Optional<ScalpSite>> sites;

    Plausibility(ScreeningResult.R2Map map, double threshold, Mains mains, boolean cap) {
        this.map = map;
        this.threshold = threshold;
        this.mains = mains;
        this.cap = cap;
        sites = map.channels().stream()
                .map(name -> ScalpSite.of(name).filter(site -> cap))
                .toList();
    }

    boolean isCap() {
        return cap;
    }

    boolean isSensorimotor(int channel) {
        return sites.get(channel).filter(ScalpSite::isSensorimotor).isPresent();
    }

    boolean isSensorimotorDrop(int channel, int bin) {
        double hz = map.hz()[bin];
        return isSensorimotor(channel)
                && map.signedR2()[channel][bin] < 0
                && hz >= LOWEST_RHYTHM_HZ
                && hz <= HIGHEST_SCALP_RHYTHM_HZ;
    }

    boolean isNearMains(int bin) {
        return mains.isNear(map.hz()[bin]);
    }

    /** Why a point may be something else, or empty. */
    String caution(int channel, int bin) {
        return isNearMains(bin)
                ? "close to the mains or a multiple of it"
                : doubtAboutSite(channel)
                        .or(() -> doubtAboutFrequency(channel, bin))
                        .orElse("");
    }

    Optional<String> doubtAboutSite(int channel) {
        Optional<ScalpSite> site = sites.get(channel);
        if (!cap
                || site.filter(known -> known.isSensorimotor() || known.bordersSensorimotor())
                        .isPresent()) {
            return Optional.empty();
        }
        if (site.filter(ScalpSite::isNearEyes).isPresent()) {
            return Optional.of("likely eye or forehead activity");
        }
        return Optional.of(
                site.filter(ScalpSite::isOverVisualCortex).isPresent()
                        ? "likely a response to the screen, or neck muscle"
                        : "at the edge of the cap, where muscle activity is likely");
    }

    Optional<String> doubtAboutFrequency(int channel, int bin) {
        double hz = map.hz()[bin];
        if (hz < LOWEST_RHYTHM_HZ) {
            return Optional.of("slow enough to be eye or cable movement");
        }
        if (map.signedR2()[channel][bin] < 0) {
            return hz <= (cap ? HIGHEST_SCALP_RHYTHM_HZ : LOWEST_GAMMA_HZ)
                    ? Optional.empty()
                    : Optional.of("a drop above the mu and beta rhythms");
        }
        if (cap || hz < LOWEST_GAMMA_HZ) {
            return Optional.of(hz < 20 ? "a rise where motor rhythms fall" : "a rise that is likely muscle activity");
        }
        // A lower bar than significance, since a few channels always get there before the rest.
        long rising = Arrays.stream(map.signedR2())
                .filter(row -> row[bin] > threshold / 3)
                .count();
        return rising > Math.max(FEW_CHANNELS, map.channels().size() / 2)
                ? Optional.of("a rise on most channels at once, likely muscle activity")
                : Optional.empty();
    }
}
