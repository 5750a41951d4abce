package org.cortiloop.server.analysis.screening;

import static org.cortiloop.dsp.input.InputChecks.require;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.drivers.recording.Recordings;
import org.cortiloop.dsp.burg.Band;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.engine.trials.Rejection;
import org.jspecify.annotations.Nullable;

/** How to screen. Each method sets one thing and returns this object; with none, a session folder is screened as usual. */
public final class ScreeningOptions {
    /** How spectra are estimated. */
    public enum Method {
        WELCH,
        BURG
    }

    /** Gives the open recordings other cues. */
    public interface Cueing {
        List<Job.Input> applyTo(List<Job.Input> inputs) throws IOException;
    }

    List<String> moveMarkers = List.of();
    List<String> restMarkers = List.of();
    List<String> reference = List.of();
    List<String> badChannels = List.of();
    List<String> channels = List.of();
    List<Band> bands = List.of();
    Method method = Method.WELCH;
    Rejection rejection = Rejection.USUAL;

    @Nullable
    Double moveFromS;

    @Nullable
    Double restFromS;

    @Nullable
    Double lengthS;

    @Nullable
    Double binHz;

    @Nullable
    Double mainsHz;

    @Nullable
    Integer gridColumns;

    @Nullable
    Double falseRate;

    boolean oneBand;
    boolean watched = true;
    Cueing cueing = inputs -> inputs;
    double windowMs = 500;
    int shuffles = 100_000;
    double alpha = 0.01;
    long seed = 1;
    Function<Path, Recording> opener = Recordings::open;
    IntConsumer progress = percent -> {};

    /** The markers that cue each phase. Without them, each recording must be a session, or have markers {@code move} and {@code rest}. */
    public ScreeningOptions markers(List<String> move, List<String> rest) {
        require(move.isEmpty() == rest.isEmpty(), "--move and --rest go together; give both.");
        moveMarkers = List.copyOf(move);
        restMarkers = List.copyOf(rest);
        return this;
    }

    /** As {@code signal.reference}; empty for a session's own, or else none. */
    public ScreeningOptions reference(List<String> keywordOrChannels) {
        reference = List.copyOf(keywordOrChannels);
        return this;
    }

    /** Left out of the map and the reference, besides a session's own bad channels. */
    public ScreeningOptions badChannels(List<String> names) {
        badChannels = List.copyOf(names);
        return this;
    }

    /** As {@code signal.gridColumns}; it also shapes the grid map. */
    public ScreeningOptions gridColumns(@Nullable Integer columns) {
        require(columns == null || columns > 0, "--grid-columns must be at least 1.");
        gridColumns = columns;
        return this;
    }

    /** Confines the suggestion, but not the map or its threshold. An empty list confines nothing. */
    public ScreeningOptions confineTo(List<String> channelNames, List<Band> bandsHz) {
        require(
                bandsHz.stream().allMatch(band -> band.lowHz() >= 0 && band.lowHz() < band.highHz()),
                "Each of --bands-hz needs a lower and then a higher frequency, such as 8:30.");
        channels = List.copyOf(channelNames);
        bands = List.copyOf(bandsHz);
        return this;
    }

    /** The stretch after each cue that is analysed. Both kinds have one length, or their spectra would differ by that alone. */
    public ScreeningOptions spans(@Nullable Double moveFrom, @Nullable Double restFrom, @Nullable Double length) {
        require(
                Stream.of(moveFrom, restFrom, length)
                        .allMatch(seconds -> seconds == null || (seconds >= 0 && seconds <= 60)),
                "--move-from, --rest-from and --length must lie between 0 and 60 seconds.");
        moveFromS = moveFrom;
        restFromS = restFrom;
        lengthS = length;
        return this;
    }

    /** With no spacing given, bins are 1 Hz apart for screening sessions and 2 Hz apart otherwise. */
    public ScreeningOptions spectra(Method estimator, double windowLengthMs, @Nullable Double spacingHz) {
        require(windowLengthMs >= 100 && windowLengthMs <= 4000, "--window-ms must lie between 100 and 4000.");
        require(
                spacingHz == null || (spacingHz >= 0.25 && spacingHz <= 1000 / windowLengthMs),
                "--bin-hz must lie between 0.25 and " + Words.number(1000 / windowLengthMs)
                        + "; for wider bins, shorten --window-ms.");
        method = estimator;
        windowMs = windowLengthMs;
        binHz = spacingHz;
        return this;
    }

    /** Null finds it from the spectra, and 0 avoids none. */
    public ScreeningOptions mainsHz(@Nullable Double hz) {
        require(
                hz == null || hz == 0 || (hz >= 10 && hz <= 1000),
                "--mains-hz must be 50, 60, another frequency from 10 to 1000, or 0 for none.");
        mainsHz = hz;
        return this;
    }

    public ScreeningOptions permutations(int shuffleCount, double level, long randomSeed) {
        require(level > 0 && level <= 0.5, "--alpha must lie above 0 and at most at 0.5.");
        require(
                shuffleCount * level >= 1 && shuffleCount <= 10_000_000,
                "--shuffles must lie between " + Words.number(Math.ceil(1 / level)) + " and 10000000.");
        shuffles = shuffleCount;
        alpha = level;
        seed = randomSeed;
        return this;
    }

    /** The false rate of the suggestion, which is null for a session's own or else 0.1; and whether it keeps to one band. */
    public ScreeningOptions suggestion(@Nullable Double falseRateAtRest, boolean singleBand) {
        require(
                falseRateAtRest == null || (falseRateAtRest > 0 && falseRateAtRest < 1),
                "--false-rate is a share above 0 and below 1, such as 0.1 for 10%.");
        require(falseRateAtRest == null || !singleBand, "--one-band sets no threshold; leave out --false-rate.");
        falseRate = falseRateAtRest;
        oneBand = singleBand;
        return this;
    }

    public ScreeningOptions rejection(Rejection rules) {
        rejection = rules;
        return this;
    }

    /** Whether trials under an alarm of the watch are left out, as they are unless this says otherwise. */
    public ScreeningOptions watched(boolean leaveOutAlarms) {
        watched = leaveOutAlarms;
        return this;
    }

    public ScreeningOptions cueing(Cueing otherCues) {
        cueing = otherCues;
        return this;
    }

    /** Opens the recordings, which the analysis then closes. */
    public ScreeningOptions opener(Function<Path, Recording> open) {
        opener = open;
        return this;
    }

    /** Hears of each further whole percent of the work, on any thread but on one at a time. */
    public ScreeningOptions progress(IntConsumer furtherPercent) {
        progress = furtherPercent;
        return this;
    }
}
