package org.cortiloop.server.training.classifier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.cortiloop.dsp.testing.Prerequisites;
import org.cortiloop.server.testing.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RealClassifierTest {
    /** The mathematics of docs/classifiers.md, from the model's file and the recording as MNE reads it. */
    private static final String SCIPY = """
            import csv, json, sys, mne, numpy as np
            from scipy import signal
            from sklearn.metrics import accuracy_score, log_loss, roc_auc_score
            model = json.load(open(sys.argv[1]))['model']
            x = mne.io.read_raw_edf(sys.argv[2], verbose='error').get_data()[:21] * 1e6
            x -= x.mean(0)
            rows = list(csv.DictReader(open(sys.argv[3])))
            ends = [end for end in (-(-32 * k // 5) for k in range(1, 700)) if end >= 160]
            def of(matrix, function):
                values, vectors = np.linalg.eigh(matrix)
                return vectors * function(values) @ vectors.T
            upper, ramp, features = np.triu_indices(21), np.arange(1, 161) / (80 * 161), []
            for band, centre in zip(model['bands'], map(np.array, model['centres'])):
                sos = np.vstack([signal.butter(4, band[key], kind, fs=160, output='sos')
                                 for key, kind in (('lowHz', 'high'), ('highHz', 'low'))])
                y = signal.sosfilt(sos, x, zi=signal.sosfilt_zi(sos)[:, None, :] * x[None, :, :1])[0]
                features.append([])
                # Nothing is learnt from the first steps, while the filters settle.
                for step, end in enumerate(ends, -10):
                    c = y[:, end - 160:end] * ramp @ y[:, end - 160:end].T
                    c = 0.98 * c + 0.02 * np.trace(c) / 21 * np.eye(21)
                    root = of(centre, lambda v: v ** -0.5) if step <= 0 or step % 12 == 0 else root
                    white = root @ c @ root
                    features[-1].append((of(white, np.log) * (2 ** 0.5 + (1 - 2 ** 0.5) * np.eye(21)))[upper])
                    centre = centre + (step >= 0) * (min(1, 63 / np.trace(white)) * c - centre) / min(251 + step, 1500)
            own = dict(zip(ends, np.hstack(features) @ model['rule']['weights'] + model['rule']['bias']))
            errors = [abs(float(row['score']) - own[int(row['sample'])]) for row in rows if int(row['sample']) in own]
            scores, moves = np.array([float(row['score']) for row in rows]), [row['class'] == 'move' for row in rows]
            print(json.dumps(dict(compared=len(errors), error=max(errors), auc=roc_auc_score(moves, scores),
                                  accuracy=accuracy_score(moves, scores > 0), loss=log_loss(moves, 1 / (1 + np.exp(-scores))))))
            """;

    @Test
    void tangentCarriesOverToTheNextRunOfThreeSubjectsAndAgreesWithSciPy(@TempDir Path folder) throws IOException {
        Path model = folder.resolve("model.json");
        double sum = 0;
        for (String subject : List.of("S001", "S003", "S007")) {
            Path training = Prerequisites.shared("data/motor/" + subject + "R03.edf");
            Path test = Prerequisites.shared("data/motor/" + subject + "R07.edf");
            Cli.json(
                    "train",
                    "tangent",
                    training,
                    "--class",
                    "move=T1,T2",
                    "--class",
                    "rest=T0",
                    "--model",
                    model,
                    "--folds",
                    2);
            JsonNode scored = Cli.json("evaluate", model, test, "--report", folder.resolve("scored.html"));
            sum += scored.get("auc").asDouble();
            if (subject.equals("S007")) {
                JsonNode expected = new ObjectMapper()
                        .readTree(Prerequisites.python("mne", SCIPY, model, test, folder.resolve("scored.csv")));
                assertThat(expected.get("compared").asInt()).isGreaterThan(500);
                assertThat(expected.get("error").asDouble()).isLessThan(1e-6);
                for (String key : List.of("auc", "accuracy", "loss")) {
                    assertThat(scored.get(key).asDouble())
                            .isCloseTo(expected.get(key).asDouble(), within(1e-9));
                }
            }
        }
        System.out.println("Mean AUC of tangent on R07: " + sum / 3);
        assertThat(sum / 3).isGreaterThanOrEqualTo(0.70);
    }
}
