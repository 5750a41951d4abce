package org.cortiloop.server.paradigm.speller;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.cortiloop.decoders.features.SignalSettings;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.Marker;
import org.cortiloop.server.engine.session.Session;
import org.cortiloop.server.engine.settings.Node;
import org.cortiloop.server.engine.settings.SettingsReader;
import org.jspecify.annotations.Nullable;

/**
 * The flashes of a whole recording, letter by letter.
 *
 * @param marker what stands before the number in a flash's marker
 * @param guessed whether the numbering is only the one that was assumed
 * @param misnamed how many letters have their targets in another cell than the one that their marker names
 */
public record SpellerRecording(
        SpellerMatrix matrix,
        String marker,
        FlashNumbering numbering,
        boolean guessed,
        int misnamed,
        List<Letter> letters) {
    /** That of a protocol which states none. */
    static final SpellerMatrix OWN_MATRIX = SettingsReader.read(Node.of("speller", Map.of()), SpellingSettings.class)
            .toMatrix();

    private static final SpellerMatrix TEN_DIGITS = SpellerMatrix.parse("ABCDEF/GHIJKL/MNOPQR/STUVWX/YZ0123/456789");

    /** One flash of a line, counted from 0 with the rows first. */
    public record Flash(long onset, int line, boolean target) {}

    /**
     * The flashes for one selection.
     *
     * @param wanted the cell that was to be spelled, or -1
     * @param mixed whether its targets lie in several rows or columns
     * @param brokenOff whether its flashes were cut short, so that they can be learnt from but spell nothing
     */
    public record Letter(int wanted, boolean mixed, boolean brokenOff, List<Flash> flashes) {
        /** Whether it is known which flashes were attended. */
        public boolean isLabelled() {
            return wanted >= 0 || flashes.stream().anyMatch(Flash::target);
        }
    }

    /**
     * Reads the markers. Throws {@link InputException} if they hold no flashes, or not those of this matrix.
     *
     * @param matrix null to take a session's own, or else the one that fits the named letters best
     * @param trained a model's matrix, which is the first guess
     * @param marker null to find it
     * @param stated null to take the numbering from the kind of marker, or from where named letters have their targets
     * @param assumed the numbering if nothing tells
     */
    public static SpellerRecording of(
            Recording recording,
            @Nullable SpellerMatrix matrix,
            @Nullable SpellerMatrix trained,
            @Nullable String marker,
            @Nullable FlashNumbering stated,
            FlashNumbering assumed) {
        Optional<FlashSettings> own =
                settingsOf(recording).map(SpellerSettings::flashes).filter(flashes -> flashes.marker() != null);
        String prefix = Optional.ofNullable(marker)
                .or(() -> own.map(FlashSettings::marker))
                .orElseGet(() -> findPrefix(recording.markers()));
        FlashNumbering told = stated == null ? own.map(FlashSettings::numbering).orElse(null) : stated;
        List<SpellerMatrix> candidates = Optional.ofNullable(matrix)
                .or(() ->
                        settingsOf(recording).map(settings -> settings.speller().toMatrix()))
                .map(List::of)
                .orElseGet(() -> guesses(trained, prefix));
        int codes = countCodes(recording.markers(), prefix, candidates.get(0).lines());
        return candidates.stream()
                .filter(one -> countCodes(recording.markers(), prefix, one.lines()) == one.lines())
                .map(one -> read(recording, one, prefix, told, assumed))
                .reduce((best, next) -> next.agreeing > best.agreeing ? next : best)
                .orElseThrow(() -> misfit(prefix, codes, candidates.get(0)))
                .result();
    }

    /** The {@code signal} section of a speller's session folder, as it was at the end. */
    public static Optional<SignalSettings> signalOf(Recording recording) {
        return settingsOf(recording).map(SpellerSettings::signal);
    }

    /** The most that any letter has. */
    int repetitions() {
        return letters.stream()
                .mapToInt(letter -> (letter.flashes().size() + matrix.lines() - 1) / matrix.lines())
                .max()
                .orElse(1);
    }

    static Optional<SpellerSettings> settingsOf(Recording recording) {
        return recording instanceof Session session
                        && session.info().paradigm().equals(SpellerType.NAME)
                        && session.lastProtocol().settings() instanceof SpellerSettings settings
                ? Optional.of(settings)
                : Optional.empty();
    }

    /** The likeliest first. Another program's flashes are hardly those of our own matrix. */
    private static List<SpellerMatrix> guesses(@Nullable SpellerMatrix trained, String prefix) {
        Stream<SpellerMatrix> likely = FlashReader.isOwn(prefix)
                ? Stream.concat(Stream.ofNullable(trained), Stream.of(OWN_MATRIX))
                : Stream.ofNullable(trained).filter(one -> !one.equals(OWN_MATRIX));
        return Stream.concat(likely, Stream.of(SpellerMatrix.CLASSIC, TEN_DIGITS, OWN_MATRIX))
                .distinct()
                .toList();
    }

    private static Collector read(
            Recording recording,
            SpellerMatrix matrix,
            String prefix,
            @Nullable FlashNumbering told,
            FlashNumbering assumed) {
        if (told != null) {
            return new Collector(recording, matrix, prefix, told);
        }
        Collector rows = new Collector(recording, matrix, prefix, FlashNumbering.ROWS_FIRST);
        Collector columns = new Collector(recording, matrix, prefix, FlashNumbering.COLUMNS_FIRST);
        if (columns.fitsBetterThan(rows)) {
            return columns;
        }
        if (rows.fitsBetterThan(columns) || FlashReader.countsRowsFirst(prefix)) {
            return rows;
        }
        Collector guess = assumed == FlashNumbering.ROWS_FIRST ? rows : columns;
        guess.guessed = true;
        return guess;
    }

    /** Ours or BCI2000's, or else the one that has the most different numbers. */
    private static String findPrefix(List<Marker> markers) {
        Map<String, Set<Integer>> numbers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        markers.stream()
                .flatMap(one -> FlashReader.Code.of(one).stream())
                .filter(code -> code.number() > 0 && !code.prefix().regionMatches(true, 0, FlashReader.LETTER, 0, 6))
                .forEach(code -> numbers.computeIfAbsent(code.prefix(), any -> new HashSet<>())
                        .add(code.number()));
        return Stream.of(FlashReader.OWN_FLASH, FlashReader.BCI2000_FLASH)
                .filter(numbers::containsKey)
                .findFirst()
                .or(() -> numbers.entrySet().stream()
                        .max(Comparator.comparingInt(entry -> entry.getValue().size()))
                        .map(Map.Entry::getKey))
                .orElseThrow(
                        () -> new InputException("This recording has no flashes of a speller, which would be markers"
                                + " numbered by row and column, such as 'S 1' to 'S 12'."));
    }

    /** How far the flashes' numbers run from 1, if they are expected to run to {@code lines}. */
    private static int countCodes(List<Marker> markers, String prefix, int lines) {
        Map<Integer, Integer> counts = new HashMap<>();
        markers.stream()
                .flatMap(one -> FlashReader.Code.of(one).stream())
                .filter(code -> code.has(prefix))
                .forEach(code -> counts.merge(code.number(), 1, Integer::sum));
        // Other triggers may follow the flashes' numbers, but are far rarer.
        int least = Math.max(1, counts.getOrDefault(1, 0) / 2);
        int codes = 0;
        while (counts.getOrDefault(codes + 1, 0) >= (codes < lines ? 1 : least)) {
            codes++;
        }
        return codes;
    }

    private static InputException misfit(String prefix, int codes, SpellerMatrix matrix) {
        if (codes == 0) {
            return new InputException("This recording has no marker '" + prefix
                    + "1', and so no flashes of a speller that are numbered by row and column from 1.");
        }
        return new InputException("The markers '" + prefix + "1' to '" + prefix + codes + "' do not fit a matrix of "
                + matrix.rows() + " rows and " + matrix.columns()
                + " columns; if this is a speller's recording, state its matrix.");
    }

    private static final class Collector implements FlashReader.Listener {
        private final List<Letter> letters = new ArrayList<>();
        private final SpellerMatrix matrix;
        private final String prefix;
        private final FlashNumbering numbering;
        private final TargetFinder finder;
        private final List<Flash> flashes = new ArrayList<>();
        private int agreeing;
        private int misnamed;
        private boolean guessed;

        Collector(Recording recording, SpellerMatrix matrix, String prefix, FlashNumbering numbering) {
            this.matrix = matrix;
            this.prefix = prefix;
            this.numbering = numbering;
            finder = new TargetFinder(matrix);
            FlashReader reader = new FlashReader(
                    matrix, prefix, numbering, recording.layout().rateHz(), this);
            recording.markers().forEach(reader::onMarker);
            reader.advanceTo(Long.MAX_VALUE);
        }

        SpellerRecording result() {
            return new SpellerRecording(matrix, prefix, numbering, guessed, misnamed, letters);
        }

        boolean fitsBetterThan(Collector other) {
            return agreeing > other.agreeing && 2 * agreeing > letters.size();
        }

        @Override
        public void onLetter(int cell) {
            finder.begin(cell);
            flashes.clear();
        }

        @Override
        public void onFlash(long onset, int line, boolean target) {
            flashes.add(new Flash(onset, line, target));
            if (target) {
                finder.addTarget(line);
            }
        }

        @Override
        public void onLetterEnd(boolean brokenOff) {
            int wanted = finder.cell();
            agreeing += finder.agrees() ? 1 : 0;
            misnamed += finder.disagrees() ? 1 : 0;
            letters.add(new Letter(
                    wanted,
                    finder.isContradicted(),
                    brokenOff,
                    flashes.stream()
                            .map(one -> new Flash(
                                    one.onset(), one.line(), one.target() || matrix.lights(one.line(), wanted)))
                            .toList()));
        }
    }
}
