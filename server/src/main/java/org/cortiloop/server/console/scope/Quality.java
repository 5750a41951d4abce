package org.cortiloop.server.console.scope;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cortiloop.dsp.signal.Channel;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.watch.ContactCheck;
import org.cortiloop.dsp.watch.TroubleWatch;

/** Rates each channel for the eye, by its last second and against the others. The loop has a watch of its own to act on. */
final class Quality {
    /** In the order of their numbers on the wire. */
    enum Rating {
        GOOD,
        FLAT,
        SATURATED,
        MAINS,
        INVALID,
        NOISY,
        POPS,
        WEAK
    }

    private static final double[] MAINS_HZ = {50, 60};
    private static final double FLAT_BELOW_UV = 0.1;
    private static final double MAINS_ABOVE_UV = 10;

    private final ChannelLayout layout;
    private final int capacityFrames;
    private final int windowFrames;
    /** A Hann-windowed cosine and sine for each mains frequency, scaled to give an RMS value. */
    private final double[][] probes;

    private final float[] window;
    private final Rating[] ratings;
    private final float[] rmsUv;
    private final float[] mainsUv;
    private List<ContactCheck> checks = List.of();
    private long ratedUntil = -1;

    Quality(ChannelLayout layout, int capacityFrames) {
        this.layout = layout;
        this.capacityFrames = capacityFrames;
        windowFrames = (int) Math.min(capacityFrames, Math.ceil(layout.rateHz()));
        probes = Arrays.stream(MAINS_HZ)
                .filter(hz -> hz < layout.rateHz() / 2)
                .boxed()
                .flatMap(hz -> Stream.of(probe(hz, 0), probe(hz, Math.PI / 2)))
                .toArray(double[][]::new);
        window = new float[windowFrames];
        ratings = new Rating[layout.count()];
        rmsUv = new float[layout.count()];
        mainsUv = new float[layout.count()];
    }

    int windowFrames() {
        return windowFrames;
    }

    /** Takes the scope's circle, and which frames it holds. Several viewers share one rating, as long as it is recent. */
    void rate(float[] circle, long fromFrame, long untilFrame) {
        if (ratedUntil >= 0 && untilFrame - ratedUntil < windowFrames / 2) {
            return;
        }
        int frameLength = layout.count();
        if (ratedUntil < fromFrame) {
            checks = freshChecks();
        }
        for (long frame = Math.max(ratedUntil, fromFrame); frame < untilFrame; frame++) {
            for (ContactCheck check : checks) {
                check.append(circle, (int) (frame % capacityFrames) * frameLength);
            }
        }
        ratedUntil = untilFrame;
        for (int channel = 0; channel < frameLength; channel++) {
            int frame = (int) ((untilFrame - windowFrames) % capacityFrames);
            for (int i = 0; i < windowFrames; i++) {
                window[i] = circle[frame * frameLength + channel];
                frame = frame + 1 == capacityFrames ? 0 : frame + 1;
            }
            rateWindow(channel);
        }
        checks.forEach(check -> check.forEach((finding, channel) -> {
            if (ratings[channel] == Rating.GOOD) {
                ratings[channel] = ratingOf(finding);
            }
        }));
    }

    /** One for each kind of channel, since the scalp's signal is a tenth of the cortex's. */
    private List<ContactCheck> freshChecks() {
        if (layout.rateHz() < TroubleWatch.LOWEST_RATE_HZ) {
            return List.of();
        }
        return layout.brainChannels().stream()
                .boxed()
                .collect(Collectors.groupingBy(
                        channel -> layout.channels().get(channel).kind()))
                .values()
                .stream()
                .map(peers -> new ContactCheck(
                        layout.rateHz(),
                        peers.stream().mapToInt(Integer::intValue).toArray()))
                .toList();
    }

    private static Rating ratingOf(ContactCheck.Finding finding) {
        return switch (finding) {
            case NONE -> Rating.GOOD;
            case HELD -> Rating.FLAT;
            case HUM -> Rating.MAINS;
            case NOISY -> Rating.NOISY;
            case POPS -> Rating.POPS;
            case WEAK -> Rating.WEAK;
        };
    }

    void put(ByteBuffer out) {
        for (int channel = 0; channel < ratings.length; channel++) {
            out.putFloat(code(ratings[channel])).putFloat(rmsUv[channel]).putFloat(mainsUv[channel]);
        }
    }

    List<Map<String, Object>> toJson() {
        return IntStream.range(0, ratings.length)
                .mapToObj(channel -> Map.<String, Object>of(
                        "name",
                        ChannelLayout.plain(layout.channels().get(channel).name()),
                        "rating",
                        ratings[channel].name().toLowerCase(Locale.ROOT),
                        "rmsUv",
                        rmsUv[channel],
                        "mainsUv",
                        mainsUv[channel]))
                .toList();
    }

    @SuppressWarnings("EnumOrdinal")
    private static int code(Rating rating) {
        return rating.ordinal();
    }

    private void rateWindow(int channel) {
        double sum = 0;
        float peak = 0;
        for (float value : window) {
            sum += value;
            peak = Math.max(peak, Math.abs(value));
        }
        double mean = sum / windowFrames;
        double squares = 0;
        for (float value : window) {
            squares += (value - mean) * (value - mean);
        }
        double rms = Math.sqrt(squares / windowFrames);
        double mains = 0;
        for (int i = 0; i < probes.length; i += 2) {
            mains = Math.max(mains, Math.hypot(project(probes[i], mean), project(probes[i + 1], mean)));
        }
        rmsUv[channel] = Double.isFinite(rms) ? (float) rms : 0;
        mainsUv[channel] = Double.isFinite(rms) ? (float) mains : 0;
        ratings[channel] = ratingOf(layout.channels().get(channel), peak, rms, mains);
    }

    private static Rating ratingOf(Channel channel, float peak, double rms, double mains) {
        if (!Double.isFinite(rms)) {
            return Rating.INVALID;
        } else if (!channel.isBrain()) {
            return Rating.GOOD;
        } else if (channel.railUv() > 0 && peak >= channel.railUv()) {
            return Rating.SATURATED;
        } else if (rms < FLAT_BELOW_UV) {
            return Rating.FLAT;
        }
        return mains > MAINS_ABOVE_UV && 2 * mains * mains > rms * rms ? Rating.MAINS : Rating.GOOD;
    }

    private double project(double[] probe, double mean) {
        double sum = 0;
        for (int i = 0; i < windowFrames; i++) {
            sum += probe[i] * (window[i] - mean);
        }
        return sum;
    }

    private double[] probe(double hz, double radians) {
        return IntStream.range(0, windowFrames)
                .mapToDouble(i -> Math.sqrt(2)
                        / windowFrames
                        * (1 - Math.cos(2 * Math.PI * i / windowFrames))
                        * Math.cos(2 * Math.PI * hz * i / layout.rateHz() + radians))
                .toArray();
    }
}
