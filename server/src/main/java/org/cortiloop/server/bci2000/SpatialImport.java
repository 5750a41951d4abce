package org.cortiloop.server.bci2000;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cortiloop.drivers.bci2000.Parameter;
import org.cortiloop.drivers.parsing.Numbers;
import org.cortiloop.dsp.signal.Channel;
import org.cortiloop.dsp.signal.ChannelLayout;

/** Alignment, the channel list and the spatial filter. Only what the classifier asks for reaches the protocol. */
final class SpatialImport {
    private static final String MATRIX = "SpatialFilter";
    private static final String TRANSMITTED = "TransmitChList";
    private static final String CAR_OUTPUT = "SpatialFilterCAROutput";
    private static final String MISSING = "SpatialFilterMissingChannels";
    private static final int NONE = 0, FULL = 1, SPARSE = 2, AVERAGE = 3;

    private final SetUp setUp;
    private final ChannelList source;
    private final ChannelList transmitted;
    private final ChannelList outputs;
    /** The outputs of a matrix, by their names. */
    private final Map<String, Map<String, Double>> sums = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    private final Set<String> wanted = new LinkedHashSet<>();
    private final int type;
    private boolean numbersAreCertain = true;

    SpatialImport(SetUp setUp) {
        this.setUp = setUp;
        source = ChannelList.ofSource(setUp);
        transmitted = setUp.has(TRANSMITTED) ? source.select(setUp, TRANSMITTED, false) : source;
        // Files from before there was a choice have only the full matrix.
        type = setUp.whole("SpatialFilterType", setUp.has(MATRIX) ? FULL : NONE, NONE, AVERAGE);
        outputs = switch (type) {
            case FULL -> full();
            case SPARSE -> sparse();
            case AVERAGE ->
                setUp.get(CAR_OUTPUT).values().isEmpty()
                        ? transmitted
                        : transmitted.select(setUp, CAR_OUTPUT, dropsMissing());
            default -> transmitted;
        };
    }

    ChannelList source() {
        return source;
    }

    /** The protocol's name for a channel that the classifier addresses; empty for one that is always 0. */
    Optional<String> channel(String address) {
        if (!numbersAreCertain && ChannelList.numberIn(address) > 0) {
            throw setUp.refusal(
                    MISSING,
                    "is 0, so what the Classifier's channel " + address
                            + " is depends on which channels are missing; address it by name, or give ChannelNames.");
        }
        String name = outputs.require(setUp, "Classifier", address).name();
        Map<String, Double> sum = sums.get(name);
        if (sum != null && sum.isEmpty()) {
            return Optional.empty();
        }
        String ours = sum != null && onlyPicks() ? sum.keySet().iterator().next() : name;
        wanted.add(ours);
        return Optional.of(ours);
    }

    /** The {@code signal} section, for the channels that were asked for. */
    DraftSection signal() {
        DraftSection signal = new DraftSection();
        if (type == AVERAGE) {
            signal.put("reference", reference());
        } else if (!onlyPicks()) {
            DraftSection derived = new DraftSection();
            wanted.forEach(name -> derived.put(name, sums.get(name)));
            signal.put("derived", derived);
        }
        return signal.put("alignment", alignment());
    }

    /** Whether the channels that were asked for may depend on one of the amplifier's that this parameter lists. */
    boolean mayNeedAnyOf(String parameter) {
        return source.isOpen()
                || !Collections.disjoint(
                        needed(), source.select(setUp, parameter, false).names());
    }

    /** The amplifier's channels on which those that were asked for depend. */
    private Set<String> needed() {
        if (type == AVERAGE) {
            return Set.copyOf(transmitted.names());
        }
        return onlyPicks()
                ? wanted
                : wanted.stream()
                        .flatMap(name -> Objects.requireNonNull(sums.get(name)).keySet().stream())
                        .collect(Collectors.toSet());
    }

    private boolean dropsMissing() {
        return setUp.whole(MISSING, 1, 0, 1) == 0;
    }

    private boolean onlyPicks() {
        return sums.values().stream().allMatch(sum -> sum.isEmpty() || (sum.size() == 1 && sum.containsValue(1.0)));
    }

    private Object reference() {
        if (transmitted.hasRepeats()) {
            throw setUp.refusal(
                    TRANSMITTED, "holds a channel twice, so it would count twice in the average; list it once.");
        }
        List<String> names = transmitted.names();
        ReplayedRecording replayed = setUp.replayed();
        boolean all = names.size() == source.known().size()
                && (replayed == null
                        || (names.size() == replayed.layout().count()
                                && replayed.layout().channels().stream().allMatch(Channel::isGoodBrain)));
        return all ? "average" : names;
    }

    private DraftSection alignment() {
        DraftSection shares = new DraftSection();
        if (!setUp.isOn("AlignChannels")) {
            return shares;
        }
        List<Double> stated = setUp.numbers("SourceChTimeOffset");
        int count = source.known().size();
        if (source.isOpen()) {
            throw setUp.refusal(
                    "AlignChannels", "is on, but SourceCh is missing; name the amplifier's parameter file as well.");
        }
        if (!stated.isEmpty() && (stated.size() < count || stated.stream().anyMatch(share -> share < 0 || share > 1))) {
            throw setUp.refusal(
                    "SourceChTimeOffset",
                    "needs a number from 0 to 1 for each of the " + count + " channels, or none; correct it.");
        }
        Set<String> needed = needed();
        for (int index = 0; index < count; index++) {
            String name = source.known().get(index).name();
            if (needed.contains(name)) {
                shares.put(name, stated.isEmpty() ? (double) index / count : stated.get(index), 0.0);
            }
        }
        return shares;
    }

    private ChannelList full() {
        Parameter matrix = setUp.get(MATRIX);
        List<ChannelList.Item> inputs = columnsOf(matrix);
        List<ChannelList.Item> rows = new ArrayList<>();
        for (int row = 0; row < matrix.rows().size(); row++) {
            Map<String, Double> sum = new LinkedHashMap<>();
            for (int column = 0; column < inputs.size(); column++) {
                sum.merge(
                        inputs.get(column).name(), setUp.quantity(MATRIX, matrix.value(row, column), ""), Double::sum);
            }
            List<String> labels = matrix.rows().labels();
            rows.add(output(labels.isEmpty() ? String.valueOf(row + 1) : labels.get(row), sum));
        }
        return new ChannelList(rows);
    }

    private List<ChannelList.Item> columnsOf(Parameter matrix) {
        int columns = matrix.columns().size();
        List<String> labels = matrix.columns().labels();
        if (matrix.rows().size() == 0
                || columns == 0
                || Math.max(columns, matrix.rows().size()) > ChannelLayout.MAX_CHANNELS) {
            throw setUp.refusal(
                    MATRIX,
                    "needs 1 to " + ChannelLayout.MAX_CHANNELS
                            + " rows and columns, since SpatialFilterType is 1; correct one of them.");
        }
        if (columns == transmitted.known().size()) {
            return transmitted.known();
        }
        boolean named = !labels.isEmpty()
                && labels.stream()
                        .allMatch(label -> ChannelList.numberIn(label) < 0
                                && source.find(label).isPresent());
        if (named && transmitted.equals(source)) {
            setUp.note("TransmitChList picks no channels for SpatialFilter, so the labels of its columns do.");
            return labels.stream()
                    .map(label -> source.require(setUp, MATRIX, label))
                    .toList();
        }
        if (transmitted.isOpen()) {
            return IntStream.rangeClosed(1, columns)
                    .mapToObj(ChannelList.Item::numbered)
                    .toList();
        }
        throw setUp.refusal(
                MATRIX,
                "has " + columns + " columns, and TransmitChList gives "
                        + transmitted.known().size() + " channels; make them agree.");
    }

    private ChannelList sparse() {
        Parameter matrix = setUp.get(MATRIX);
        if (matrix.columns().size() != 3 || matrix.rows().size() == 0) {
            throw setUp.refusal(
                    MATRIX,
                    "needs rows of input, output and weight, since SpatialFilterType is 2; correct one of them.");
        }
        boolean strict = !dropsMissing();
        Map<String, String> spellings = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        Map<String, Map<String, Double>> byOutput = new LinkedHashMap<>();
        Set<String> dropped = new HashSet<>();
        for (int row = 0; row < matrix.rows().size(); row++) {
            String input = matrix.value(row, 0);
            String written = matrix.value(row, 1);
            int number = ChannelList.numberIn(written);
            if (written.isBlank() || number == 0 || number > ChannelLayout.MAX_CHANNELS) {
                throw setUp.refusal(
                        MATRIX,
                        "has the output " + Numbers.quote(written) + " in row " + (row + 1)
                                + "; write a name, or a number from 1.");
            }
            String output = number > 0 ? String.valueOf(number) : spellings.computeIfAbsent(written, first -> first);
            Map<String, Double> sum = byOutput.computeIfAbsent(output, any -> new LinkedHashMap<>());
            if (strict || transmitted.find(input).isPresent()) {
                double weight = setUp.quantity(MATRIX, matrix.value(row, 2), "");
                sum.merge(transmitted.require(setUp, MATRIX, input).name(), weight, Double::sum);
            } else {
                dropped.add(output);
            }
        }
        byOutput.keySet().removeAll(dropped);
        if (byOutput.isEmpty()) {
            throw setUp.refusal(
                    MATRIX, "has no output whose inputs are all transmitted; check ChannelNames and TransmitChList.");
        }
        numbersAreCertain = strict
                || (!transmitted.isOpen() && dropped.stream().allMatch(output -> ChannelList.numberIn(output) < 0));
        return numbered(byOutput);
    }

    /** Names take the numbers that are left free, in the order in which they first stand. */
    private ChannelList numbered(Map<String, Map<String, Double>> byOutput) {
        Deque<String> names = byOutput.keySet().stream()
                .filter(output -> ChannelList.numberIn(output) < 0)
                .collect(Collectors.toCollection(ArrayDeque::new));
        int highest =
                byOutput.keySet().stream().mapToInt(ChannelList::numberIn).max().orElse(0);
        List<ChannelList.Item> items = new ArrayList<>();
        for (int number = 1; number <= highest || !names.isEmpty(); number++) {
            String own = String.valueOf(number);
            String label = byOutput.containsKey(own) || names.isEmpty() ? own : names.remove();
            items.add(output(label, byOutput.getOrDefault(label, new HashMap<>())));
        }
        return new ChannelList(items);
    }

    private ChannelList.Item output(String label, Map<String, Double> sum) {
        String name = ChannelLayout.plain(label);
        name = name.isEmpty() || ChannelList.numberIn(name) >= 0 || name.equalsIgnoreCase("all") ? "Out" + name : name;
        while (sums.containsKey(name)) {
            name += "_";
        }
        sum.values().removeIf(weight -> weight == 0);
        sums.put(name, sum);
        return new ChannelList.Item(label, name);
    }
}
