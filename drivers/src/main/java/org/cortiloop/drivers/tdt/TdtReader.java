package org.cortiloop.drivers.tdt;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.cortiloop.drivers.parsing.BlockedFrames;
import org.cortiloop.drivers.parsing.ChannelNames;
import org.cortiloop.drivers.parsing.Markers;
import org.cortiloop.drivers.parsing.Timeline;
import org.cortiloop.drivers.parsing.Unit;
import org.cortiloop.drivers.recording.ReadOptions;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.SlowChannel;
import org.cortiloop.drivers.recording.StoredRecording;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.Channel;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.Gap;
import org.cortiloop.dsp.signal.Marker;
import org.jspecify.annotations.Nullable;

/** Makes one recording of a block's stream stores, with its strobes as markers. */
final class TdtReader {
    private static final double VOLT_UV = 1e6;
    private static final int FIRST_VALUES = 5;

    private final ReadOptions options;
    private final OpenFiles files;
    private final List<String> warnings = new ArrayList<>();

    TdtReader(ReadOptions options, OpenFiles files) {
        this.options = options;
        this.files = files;
    }

    Recording open(@Nullable Path tsq, List<Path> sevPaths) throws IOException {
        List<Track> all = new ArrayList<>(SevFiles.tracks(sevPaths, files, warnings));
        Set<String> inSevFiles = all.stream().map(track -> track.store).collect(Collectors.toSet());
        Set<String> stores = new TreeSet<>(inSevFiles);
        List<BlockIndex.Event> events = List.of();
        if (tsq != null) {
            BlockIndex index =
                    new BlockIndex(tsq, files, store -> isWanted(store) && !inSevFiles.contains(store), warnings);
            if (!index.storesInSevFiles.isEmpty()) {
                throw new InputException(
                        "The samples of " + Words.list(index.storesInSevFiles)
                                + " are in .sev files, which are missing; put them beside the .tsq file, or choose another store with --stream.");
            }
            all.addAll(index.tracks());
            stores.addAll(index.stores);
            events = index.events;
        }
        if (options.stream() != null && stores.stream().noneMatch(this::isWanted)) {
            throw new InputException(
                    "There is no stream store '" + options.stream() + "'; the stores are " + Words.list(stores) + ".");
        }
        List<Track> tracks = all.stream()
                .filter(track -> isWanted(track.store))
                .sorted(Comparator.comparingDouble((Track track) -> -track.rateHz)
                        .thenComparing(track -> track.store)
                        .thenComparingInt(track -> track.channel))
                .toList();
        if (tracks.isEmpty()) {
            throw new InputException(
                    "The block holds no samples of any stream store; it has only events, or its .tev file is cut short.");
        }
        return assemble(tracks, events);
    }

    private boolean isWanted(String store) {
        String wanted = options.stream();
        return wanted == null || store.equalsIgnoreCase(wanted.strip());
    }

    private Recording assemble(List<Track> tracks, List<BlockIndex.Event> events) throws IOException {
        Track leader = tracks.get(0);
        Timeline timeline = new Timeline(leader.rateHz, leader.secondsAt(0));
        List<Gap> gaps = new ArrayList<>();
        for (Track.Stretch stretch : leader.stretches.subList(1, leader.stretches.size())) {
            double lost = (stretch.startS() - timeline.secondsAt(stretch.firstSample())) * leader.rateHz;
            gaps.add(new Gap(stretch.firstSample(), lost > 0 && lost < 1e15 ? Math.round(lost) : 0));
            timeline.resume(stretch.firstSample(), stretch.startS());
        }
        List<Marker> markers = events.stream()
                .map(event -> timeline.place(event.timeS(), 0, new Marker(0, 0, "", event.label())))
                .filter(Objects::nonNull)
                .toList();
        Markers.warnOfEarly(events.size() - (long) markers.size(), warnings);
        warnOfUnits(tracks);
        if (tracks.stream()
                .anyMatch(track -> track.stretches.size() != leader.stretches.size()
                        || (track.sampleCount() + 1) / track.rateHz < leader.sampleCount() / leader.rateHz)) {
            warnings.add(
                    "Some channels lack samples that others have, mostly at the end; those values count as invalid.");
        }
        double[] gains =
                tracks.stream().mapToDouble(track -> unit(track).factor()).toArray();
        Map<String, Long> widths =
                tracks.stream().collect(Collectors.groupingBy(track -> track.store, Collectors.counting()));
        List<Channel> channels = new ArrayList<>();
        List<SlowChannel> slowChannels = new ArrayList<>();
        for (Track track : tracks) {
            if (track.rateHz < leader.rateHz) {
                double[] stored = track.samples(0, (int) Math.min(FIRST_VALUES, track.sampleCount()));
                float[] first = new float[stored.length];
                for (int i = 0; i < first.length; i++) {
                    first[i] = (float) (stored[i] * gains[channels.size()]);
                }
                slowChannels.add(new SlowChannel(channels.size(), track.rateHz, first));
            }
            channels.add(unit(track)
                    .channel(
                            widths.getOrDefault(track.store, 0L) > 1 ? track.store + "_" + track.channel : track.store,
                            0));
        }
        ChannelLayout layout = new ChannelLayout(ChannelNames.distinct(channels, warnings), leader.rateHz);
        return new StoredRecording(
                "TDT block",
                layout,
                leader.sampleCount(),
                markers,
                gaps,
                slowChannels,
                warnings,
                new BlockedFrames(gains.length, leader.sampleCount(), new TdtFrames(tracks, leader, gains)),
                files);
    }

    private Unit unit(Track track) {
        Double scaleUv = options.scaleUv();
        if (scaleUv != null) {
            return new Unit(Channel.MICROVOLTS, scaleUv);
        }
        return track.type.isFloat() ? new Unit(Channel.MICROVOLTS, VOLT_UV) : Unit.NONE;
    }

    private void warnOfUnits(List<Track> tracks) {
        if (options.scaleUv() == null) {
            boolean integers = tracks.stream().anyMatch(track -> !track.type.isFloat());
            warnings.add("A TDT block names no units: stores of floats were taken to be in volts"
                    + (integers ? ", and stores of integers were left unscaled" : "")
                    + "; --scale-uv says how many microvolts a stored value is.");
        }
    }
}
