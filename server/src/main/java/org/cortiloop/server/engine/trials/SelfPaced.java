package org.cortiloop.server.engine.trials;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.SlowChannel;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.Channel;
import org.cortiloop.dsp.signal.ChannelKind;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Gap;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.dsp.statistics.Descriptive;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.session.Session;

/**
 * A recording whose {@code move} and {@code rest} markers come from glove, force or EMG channels, in place of any that it
 * had. Those channels are of the kind {@code movement} here. Closing it closes the source.
 *
 * @param source may be a session, which alone knows its events and settings
 * @param sensors by their places in a frame
 * @param phases movement and rest in turn, from the first frame to the last
 */
public record SelfPaced(
        Recording source, ChannelLayout layout, BitSet sensors, List<Phase> phases, List<Marker> markers)
        implements Recording {
    /** A jump of the sensor, a twitch or a heartbeat is over by then. */
    private static final double SHORTEST_MOVEMENT_S = 0.15;

    private static final double MOST_MISSING_SHARE = 0.01;

    /** Reads all of the source. Throws {@link InputException} if a name or pattern fits no channel, or nothing moves. */
    public static SelfPaced of(Recording source, List<String> typed, Consumer<String> warnings) throws IOException {
        ChannelLayout layout = source.layout();
        BitSet sensors = channelsOf(typed, layout);
        int binSamples = (int) Math.max(1, Math.round(MovementSensor.BIN_S * layout.rateHz()));
        BitSet moving = new BitSet();
        read(source, sensors, binSamples).forEach((name, sensor) -> {
            BitSet own = sensor.moving(binSamples);
            moving.or(own);
            if (own.isEmpty()) {
                warnings.accept(name + " shows no movement.");
            } else if (sensor.missingShare() > MOST_MISSING_SHARE) {
                warnings.accept(name + " has no value for " + Math.round(100 * sensor.missingShare())
                        + "% of the time, and is taken to keep still meanwhile.");
            }
        });
        List<Phase> phases = phasesOf(MovementSensor.joined(moving), binSamples, source);
        if (phases.size() < 2) {
            throw new InputException("Movement cannot be told from rest on " + Words.list(typed)
                    + "; name glove, force or EMG channels, which 'cortiloop inspect' lists.");
        }
        List<Channel> channels = new ArrayList<>(layout.channels());
        sensors.stream()
                .forEach(c ->
                        channels.set(c, channels.get(c).withKind(ChannelKind.MOVEMENT, Channel.KindSource.PROTOCOL)));
        List<Marker> markers = Stream.concat(
                        source.markers().stream().filter(marker -> !isCue(marker)),
                        phases.stream().map(SelfPaced::markerOf))
                .sorted(Comparator.comparingLong(Marker::sample))
                .toList();
        return new SelfPaced(source, new ChannelLayout(channels, layout.rateHz()), sensors, phases, markers);
    }

    /** The session that a recording is, or that it was made from. */
    public static Optional<Session> sessionOf(Recording recording) {
        Recording plain = recording instanceof SelfPaced paced ? paced.source : recording;
        return plain instanceof Session session ? Optional.of(session) : Optional.empty();
    }

    /** Throws {@link InputException} if the recording's trials come from one of these channels, which a decoder reads. */
    public static void requireApart(Recording recording, IntStream read) {
        if (recording instanceof SelfPaced paced) {
            List<String> both = read.filter(paced.sensors::get)
                    .mapToObj(paced.layout::plainName)
                    .toList();
            if (!both.isEmpty()) {
                throw new InputException("The decoder would read " + Words.list(both)
                        + ", from which --movement takes the trials; a channel can serve only one of the two.");
            }
        }
    }

    /** Whether it is a marker of movement or of rest. */
    public static boolean isCue(Marker marker) {
        return marker.matches(Decision.MOVE) || marker.matches(Decision.REST);
    }

    /** One sentence on what was found. */
    public String finding() {
        double[] seconds = phases.stream()
                .filter(phase -> phase.is(Decision.MOVE))
                .mapToDouble(phase -> (double) phase.samples() / layout.rateHz())
                .toArray();
        return String.format(
                Locale.ROOT,
                "Movements on %s: %d, of about %.1f s each, which fill %.0f%% of the time.",
                Words.list(sensors.stream().mapToObj(layout::plainName).toList()),
                seconds.length,
                Descriptive.median(seconds),
                100 * Arrays.stream(seconds).sum() * layout.rateHz() / (double) sampleCount());
    }

    @Override
    public long sampleCount() {
        return source.sampleCount();
    }

    @Override
    public List<Gap> gaps() {
        return source.gaps();
    }

    @Override
    public void read(long firstFrame, int frameCount, float[] frames) throws IOException {
        source.read(firstFrame, frameCount, frames);
    }

    @Override
    public List<String> warnings() {
        return source.warnings();
    }

    @Override
    public String description() {
        return source.description();
    }

    @Override
    public List<SlowChannel> slowChannels() {
        return source.slowChannels();
    }

    @Override
    public boolean simulated() {
        return source.simulated();
    }

    @Override
    public void close() throws IOException {
        source.close();
    }

    private static BitSet channelsOf(List<String> typed, ChannelLayout layout) {
        BitSet channels = new BitSet();
        for (String one : typed) {
            int[] fitting = layout.indicesFitting(one).toArray();
            IntStream.of(ChannelLayout.isPattern(one) && fitting.length > 0 ? fitting : new int[] {layout.indexOf(one)})
                    .forEach(channels::set);
        }
        return channels;
    }

    private static Map<String, MovementSensor> read(Recording source, BitSet channels, int binSamples)
            throws IOException {
        int binCount = Math.toIntExact(source.sampleCount() / binSamples);
        int width = source.layout().count();
        int[] places = binCount == 0 ? new int[0] : channels.stream().toArray();
        Map<String, MovementSensor> named = new LinkedHashMap<>();
        MovementSensor[] sensors = new MovementSensor[places.length];
        for (int i = 0; i < places.length; i++) {
            sensors[i] = new MovementSensor(binCount);
            named.put(source.layout().plainName(places[i]), sensors[i]);
        }
        float[] frames = new float[binSamples * width];
        for (int bin = 0; bin < binCount; bin++) {
            source.read((long) bin * binSamples, binSamples, frames);
            for (int i = 0; i < places.length; i++) {
                sensors[i].take(bin, frames, places[i], width, binSamples);
            }
        }
        return named;
    }

    private static List<Phase> phasesOf(BitSet moving, int binSamples, Recording source) {
        List<Phase> phases = new ArrayList<>();
        long restFrom = 0;
        for (int from = moving.nextSetBit(0), to; from >= 0; from = moving.nextSetBit(to)) {
            to = moving.nextClearBit(from);
            Phase move = new Phase(
                    Decision.MOVE,
                    (long) (from + MovementSensor.SMEAR) * binSamples,
                    (long) (to - MovementSensor.SMEAR) * binSamples);
            if ((double) move.samples() >= SHORTEST_MOVEMENT_S * source.layout().rateHz()) {
                phases.addAll(List.of(new Phase(Decision.REST, restFrom, move.start()), move));
                restFrom = move.end();
            }
        }
        phases.add(new Phase(Decision.REST, restFrom, source.sampleCount()));
        return phases.stream().filter(phase -> phase.samples() > 0).toList();
    }

    private static Marker markerOf(Phase phase) {
        return new Marker(phase.start(), phase.samples(), "Stimulus", phase.name());
    }
}
