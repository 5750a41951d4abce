package org.cortiloop.server.training.speller;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.cortiloop.decoders.erp.SpellerModel;
import org.cortiloop.decoders.model.ModelFile;
import org.cortiloop.dsp.testing.Prerequisites;
import org.cortiloop.server.testing.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Python reads the same real recording, and fits with statsmodels, SciPy and scikit-learn. */
class AgainstPythonTest {
    private static final String READ = """
            import json, sys
            import numpy as np
            stem = sys.argv[1][:-5]
            names = "Fz Cz P3 Pz P4 PO7 Oz PO8".split()
            x = np.fromfile(stem + ".eeg", "<f4").reshape(-1, 8).astype(float)
            marks = [line.split("=")[1].split(",") for line in open(stem + ".vmrk") if line.startswith("Mk")]
            onsets = np.array([int(m[2]) - 1 for m in marks if m[0] == "Stimulus"])
            y = np.isin(onsets, [int(m[2]) - 1 for m in marks if m[1] == "target"])
            def binned(x, width, bins):
                return np.stack([x[o:o + width * bins].T.reshape(-1, bins, width).mean(2) for o in onsets])
            def causal(x, hz, kind):
                from scipy import signal
                sos = signal.butter(2, hz, kind, fs=256, output="sos")
                return signal.sosfilt(sos, x, axis=0, zi=signal.sosfilt_zi(sos)[:, :, None] * x[0])[0]
            def stepwise(rows, target):
                from statsmodels.regression.linear_model import OLS
                def fit(chosen):
                    return OLS(target, np.c_[np.ones(len(rows)), rows[:, chosen]]).fit(method="qr")
                inside, removals = [], 0
                for step in range(60):
                    p = {j: fit(inside + [j]).pvalues[-1] for j in range(rows.shape[1]) if j not in inside}
                    held = fit(inside).pvalues[1:]
                    if p and min(p.values()) < 0.10:
                        inside.append(min(p, key=p.get))
                    elif inside and held.max() > 0.15:
                        del inside[held.argmax()]
                        removals += 1
                    else:
                        break
                weights = np.zeros(rows.shape[1])
                weights[inside] = fit(inside).params[1:]
                return weights, fit(inside).params[0], removals
            """;

    @TempDir
    Path folder;

    private final Path recording = Prerequisites.shared("data/p300/s08_train.vhdr");

    /** All eight channels take Python several times as long; -Dchannels=Fz,Cz,P3,Pz,P4,PO7,Oz,PO8 compares those. */
    @Test
    void stepwiseSelectionAgreesWithStatsmodels() throws IOException {
        String channels = System.getProperty("channels", "Cz,Pz,PO8");
        Path model = folder.resolve("model.json");
        Cli.json("train", "p300", recording, "--model", model, "--method", "stepwise", "--channels", channels);
        JsonNode python = python("statsmodels", """
                rows = binned(x[:, [names.index(name) for name in sys.argv[2].split(",")]], 13, 15)
                weights, _, removals = stepwise(rows.reshape(len(y), -1), np.where(y, 1.0, -1.0))
                print(json.dumps({"weights": list(weights), "removals": removals}))
                """, channels);

        double[] ours = weights(model);
        double[] theirs = numbers(python.get("weights"));
        assertThat(python.get("removals").asInt()).isPositive();
        assertThat(chosen(ours)).hasSizeGreaterThan(10).isEqualTo(chosen(theirs));
        assertThat(unit(ours)).containsExactly(unit(theirs), within(1e-9));
    }

    @Test
    void shrinkageAgreesWithNumpyAndScikitLearn() throws IOException {
        Path model = folder.resolve("model.json");
        Cli.json("train", "p300", recording, "--model", model);
        JsonNode python = python("sklearn", """
                from scipy.linalg import sqrtm, toeplitz
                from sklearn.covariance import ledoit_wolf_shrinkage
                rows = binned(causal(causal(x, 0.5, "high"), 12, "low"), 8, 25)
                median = np.median(rows, (0, 2), keepdims=True)
                reach = 4 * np.median(abs(rows - median), (0, 2), keepdims=True) / 0.6745
                wild = (abs(rows - median) > reach).mean(2, keepdims=True) > 0.5
                rows = np.where(wild, median, np.clip(rows, median - reach, median + reach))
                rest = rows - np.where(y[:, None, None], rows[y].mean(0), rows[~y].mean(0))
                spatial = np.einsum("ncb,ndb->cd", rest, rest) / rest[:, 0].size
                white = np.linalg.inv(sqrtm(spatial + 1e-3 * np.diag(np.diag(spatial))))
                rest = (white @ rest).reshape(len(y), -1)
                share = ledoit_wolf_shrinkage(rest, assume_centered=True)
                blocks = (rest.T @ rest / len(y)).reshape(8, 25, 8, 25).transpose(0, 2, 1, 3)
                def pooled(b):
                    return toeplitz([np.trace(b, -k) for k in range(25)], [np.trace(b, k) for k in range(25)]) / 25
                cov = np.block([[pooled(block) for block in row] for row in blocks])
                cov = (1 - share) * cov + share * np.trace(cov) / 200 * np.eye(200)
                weights = np.linalg.solve(cov, (white @ (rows[y].mean(0) - rows[~y].mean(0))).ravel())
                print(json.dumps(list((white.T @ weights.reshape(8, 25)).ravel())))
                """, "");

        assertThat(unit(weights(model))).containsExactly(unit(numbers(python)), within(1e-6));
    }

    @Test
    void theErpModelOfDisjointChannelsAgreesWithScipyAndStatsmodels() throws IOException {
        JsonNode ours = Cli.json(
                "train",
                "erp-model",
                recording,
                "--model",
                folder.resolve("erp.json"),
                "--inputs",
                "Fz,P3,P4,Oz",
                "--targets",
                "Cz,Pz,PO*");
        JsonNode python = python("statsmodels", """
                from scipy import signal
                smooth = signal.sosfiltfilt(signal.butter(4, 20, fs=256, output="sos"), causal(x, 0.5, "high"), axis=0)
                def erps(flashes):
                    mean = np.mean([smooth[o:o + 206] for o in flashes], 0)
                    at240 = [np.interp(np.arange(192) * 256 / 240, np.arange(206), channel) for channel in mean.T]
                    return (at240 * signal.windows.tukey(192, 0.5)).T
                first, second = erps(onsets[y][:75]), erps(onsets[y][75:])
                errors = {}
                for c in (1, 3, 5, 7):
                    weights, bias, _ = stepwise(first[:, ::2], first[:, c])
                    error = abs(second[:, c] - second[:, ::2] @ weights - bias) / second[:, c].std(ddof=1)
                    errors[names[c]] = np.sort(error)[:182].mean()
                print(json.dumps(errors))
                """, "");

        assertThat(ours.get("channels"))
                .hasSize(4)
                .allSatisfy(channel -> assertThat(channel.get("mae").asDouble())
                        .isCloseTo(python.get(channel.get("channel").asText()).asDouble(), within(1e-4)));
        assertThat(ours.get("mae").asDouble()).isLessThan(ours.get("flatMae").asDouble());
    }

    private JsonNode python(String module, String script, String argument) throws IOException {
        return new ObjectMapper().readTree(Prerequisites.python(module, READ + script, recording, argument));
    }

    private static double[] weights(Path model) {
        return SpellerModel.read(ModelFile.open(model)).discriminant().weights();
    }

    private static double[] numbers(JsonNode list) {
        return IntStream.range(0, list.size())
                .mapToDouble(i -> list.get(i).asDouble())
                .toArray();
    }

    private static List<Integer> chosen(double[] weights) {
        return IntStream.range(0, weights.length)
                .filter(i -> weights[i] != 0)
                .boxed()
                .toList();
    }

    private static double[] unit(double[] weights) {
        double length =
                Math.sqrt(Arrays.stream(weights).map(weight -> weight * weight).sum());
        return Arrays.stream(weights).map(weight -> weight / length).toArray();
    }
}
