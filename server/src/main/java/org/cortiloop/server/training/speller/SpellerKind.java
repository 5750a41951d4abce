package org.cortiloop.server.training.speller;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cortiloop.decoders.erp.SpellerModel;
import org.cortiloop.decoders.model.ModelFile;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.paradigm.speller.FlashClassifierKind;
import org.cortiloop.server.paradigm.speller.FlashNumbering;
import org.cortiloop.server.paradigm.speller.SpellerMatrix;
import org.cortiloop.server.training.DescribedKind;

/** Registers {@code train p300}, and scores its models. */
public final class SpellerKind extends DescribedKind implements FlashKind, FlashClassifierKind {
    public SpellerKind() {
        super(
                SpellerModel.KIND,
                "P300 classifier",
                "Tell a speller's attended flashes from the others.",
                SpellerTraining::new);
    }

    @Override
    public Outcome evaluate(ModelFile file, Job job, SpellerFlags flags) throws IOException {
        SpellerModel model = SpellerModel.read(file);
        SpellerModel.Provenance trained = model.provenance();
        List<FlashRecording> sources = flags.read(
                job,
                SpellerMatrix.of(trained.matrix(), Map.of()),
                trained.columnsFirst() ? FlashNumbering.COLUMNS_FIRST : FlashNumbering.ROWS_FIRST);
        FlashEpochs epochs = new FlashEpochs(sources, model.epoching(), job);
        double[][] rows = epochs.rows();
        warnOfWildChannels(model, rows, job);
        double[] scores = Arrays.stream(rows).mapToDouble(model::score).toArray();
        double[][] byChannel = IntStream.range(0, model.byChannel().size())
                .mapToObj(channel -> Arrays.stream(rows)
                        .mapToDouble(row -> model.byChannel()
                                .get(channel)
                                .score(row, channel * model.epoching().bins()))
                        .toArray())
                .toArray(double[][]::new);
        return new SpellerResults(model, epochs, scores, byChannel, false).publish(job);
    }

    private static void warnOfWildChannels(SpellerModel model, double[][] rows, Job job) {
        List<String> channels = model.epoching().channels();
        List<String> wild = IntStream.range(0, channels.size())
                .filter(c -> 4
                                * Arrays.stream(rows)
                                        .filter(row -> model.clipping().isWild(row, c))
                                        .count()
                        > rows.length)
                .mapToObj(channels::get)
                .toList();
        if (!wild.isEmpty()) {
            job.warn("These channels often lie far outside their range in training, and then do not count: "
                    + Words.list(wild) + ". Check their contacts and units, or train without them.");
        }
    }
}
