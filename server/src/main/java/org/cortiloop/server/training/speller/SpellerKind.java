package org.cortiloop.server.training.speller;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cortiloop.decoders.erp.SpellerModel;
import org.cortiloop.decoders.model.ModelFile;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.paradigm.speller.FlashClassifierKind;
import org.cortiloop.server.paradigm.speller.FlashNumbering;
import org.cortiloop.server.paradigm.speller.SpellerMatrix;
import org.cortiloop.server.training.DescribedKind;
import org.cortiloop.server.training.Heap;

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
        int channels = model.epoching().channels().size();
        DoubleStream.Builder scores = DoubleStream.builder();
        List<DoubleStream.Builder> byChannel = Stream.generate(DoubleStream::builder)
                .limit(model.byChannel().size())
                .toList();
        int[] wildRows = new int[channels];
        int flashes = FlashEpochs.flashCount(sources);
        Heap.require(
                2L * flashes * channels * Double.BYTES,
                "Scoring " + flashes + " flashes of " + channels + " channels",
                "score fewer recordings");
        FlashEpochs epochs = new FlashEpochs(sources, model.epoching(), job, row -> {
            for (int c = 0; c < channels; c++) {
                wildRows[c] += model.clipping().isWild(row, c) ? 1 : 0;
            }
            // This clips the row, so it comes after the count and before the channels' own scores.
            scores.add(model.score(row));
            for (int c = 0; c < byChannel.size(); c++) {
                byChannel
                        .get(c)
                        .add(model.byChannel()
                                .get(c)
                                .score(row, c * model.epoching().bins()));
            }
        });
        warnOfWildChannels(model, c -> 4 * wildRows[c] > epochs.rowCount(), job);
        return new SpellerResults(
                        model,
                        epochs,
                        scores.build().toArray(),
                        byChannel.stream().map(one -> one.build().toArray()).toArray(double[][]::new),
                        false)
                .publish(job);
    }

    private static void warnOfWildChannels(SpellerModel model, IntPredicate isWild, Job job) {
        List<String> channels = model.epoching().channels();
        List<String> wild = IntStream.range(0, channels.size())
                .filter(isWild)
                .mapToObj(channels::get)
                .toList();
        if (!wild.isEmpty()) {
            job.warn("These channels often lie far outside their range in training, and then do not count: "
                    + Words.list(wild) + ". Check their contacts and units, or train without them.");
        }
    }
}
