package org.cortiloop.server.training.trajectory;

import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cortiloop.decoders.trajectory.BinnedFeatures;
import org.cortiloop.decoders.trajectory.Binning;
import org.cortiloop.dsp.quality.QualityWatch;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.server.engine.model.Job;

/** Finds the inputs that are to blame for invalid bins. It reads the recording again, so it is run only when many are. */
final class DefectSurvey implements BinReader.Listener {
    /** An input that costs more of the bins than this is one that an operator would have listed as bad. */
    static final double DEAD_SHARE = 0.5;

    private final int frameLength;
    private final int[] channels;
    private final QualityWatch[] watches;
    private final int[] failedBins;
    /** With those in which the filters settle again. */
    private final int[] lostBins;
    /** A bin's blame is shared by all that fail in it, so that a brief dropout of many costs the bins and not the inputs. */
    private final double[] blame;

    private final int settleBins;
    private final int[] unsettledBins;
    private final BitSet spoilt = new BitSet();
    private float[] column = new float[0];

    private DefectSurvey(Job.Input input, Binning binning) {
        ChannelLayout layout = input.layout();
        QualityWatch.Limits limits =
                BinnedFeatures.limitsFor(binning, BinExtraction.signalOf(input).limits());
        frameLength = layout.count();
        channels = binning.bind(layout);
        watches = Arrays.stream(channels)
                .mapToObj(channel -> new QualityWatch(
                        new ChannelLayout(List.of(layout.channels().get(channel)), layout.rateHz()),
                        limits,
                        BitSet.valueOf(new long[] {1}),
                        new BitSet(),
                        new BitSet()))
                .toArray(QualityWatch[]::new);
        failedBins = new int[channels.length];
        lostBins = new int[channels.length];
        blame = new double[channels.length];
        settleBins = BinnedFeatures.settleBins(binning);
        unsettledBins = new int[channels.length];
    }

    /** The inputs that are dead, or to blame for more than this share of the bins, each with the reason in words. */
    static Map<String, String> culprits(Job job, BinExtraction.Result read, Binning binning, double share)
            throws IOException {
        Map<String, String> culprits = new LinkedHashMap<>();
        if (read.invalidShare() > share) {
            DefectSurvey survey = new DefectSurvey(read.input(), binning);
            BinReader.read(job, read.input(), binning, survey);
            for (int c = 0; c < survey.channels.length; c++) {
                String name = binning.channels().get(c);
                long percent = Math.round(100.0 * survey.failedBins[c] / read.bins());
                if (survey.blame[c] > share * read.bins() || survey.lostBins[c] > DEAD_SHARE * read.bins()) {
                    survey.watches[c].report((channel, defect, essential) ->
                            culprits.put(name, "it is " + defect.words() + " in " + percent + "% of the bins"));
                }
            }
        }
        return culprits;
    }

    @Override
    public void onFrames(float[] frames, int offset, int frameCount) {
        column = column.length < frameCount ? new float[frameCount] : column;
        for (int c = 0; c < channels.length; c++) {
            for (int t = 0; t < frameCount; t++) {
                column[t] = frames[offset + t * frameLength + channels[c]];
            }
            if (watches[c].scan(column, 0, frameCount) > 0) {
                spoilt.set(c);
            }
        }
    }

    /** A bin in which every input fails is no one channel's fault. */
    @Override
    public void onBin(long endSample, boolean inSpan) {
        int failing = spoilt.cardinality();
        for (int c = 0; c < channels.length; c++) {
            boolean fails = spoilt.get(c) && failing < channels.length;
            if (inSpan && fails) {
                failedBins[c]++;
                blame[c] += 1.0 / failing;
            }
            lostBins[c] += inSpan && (fails || unsettledBins[c] > 0) ? 1 : 0;
            unsettledBins[c] = fails ? settleBins : Math.max(0, unsettledBins[c] - 1);
        }
        spoilt.clear();
    }
}
