"""Trains every decoder on run 3 of three PhysioNet subjects, replays run 7 at 10% false feedback, and prints a table.

It needs the reference material in ../shared. Arguments, if any, name the decoders to compare.
"""

import csv
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

import numpy
from sklearn.metrics import roc_auc_score

ROOT = Path(__file__).resolve().parents[2]
DATA = ROOT.parent / "shared/data/motor"
SUBJECTS = ["S001", "S003", "S007"]
BAND = "single band"
DECODERS = [BAND, "lda", "svm", "tangent", "tangent --window-ms 500", "tangent --recentre-s 0", "eegnet"]
TRIALS = "trials: {moveMarkers: [T1, T2], restMarkers: [T0]}\nfeedback: {falseRateAtRest: 0.1}\n"


class Result(NamedTuple):
    auc: float
    vpt: float
    false_rate: float


def cortiloop(*arguments: object) -> dict:
    command = [os.environ.get("CORTILOOP", str(ROOT / "cortiloop")), *map(str, arguments), "--json"]
    return json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)


def protocol_of(decoder: str, recording: Path, folder: Path) -> str:
    if decoder == BAND:
        screened = cortiloop("screen", recording, "--move", "T1,T2", "--rest", "T0", "--reference", "average")
        best = screened["bestSensorimotorDrop"]
        features = {"channels": [best["channel"]], "bandsHz": [[best["hz"] - 2, best["hz"] + 2]]}
        return f"signal: {{reference: average}}\nfeatures: {json.dumps(features)}\n"
    kind, *flags = decoder.split()
    cortiloop("train", kind, recording, "--class", "move=T1,T2", "--class", "rest=T0", "--model", folder / "m", *flags)
    return "classifier: {model: m}\n"


def settled_steps(decisions: Path) -> list[dict[str, str]]:
    """The valid steps from 1 s into each phase, each with the number of its trial."""
    steps, phase, began, trial = [], "", 0.0, 0
    with decisions.open() as file:
        for row in csv.DictReader(file):
            if row["phase"] != phase:
                phase, began = row["phase"], float(row["time_s"])
                trial += phase == "move"
            if phase != "idle" and row["valid"] == "1" and float(row["time_s"]) - began >= 0.98:
                steps.append({**row, "trial": str(trial)})
    return steps


def measure(decoder: str, subject: str) -> Result:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "p.yaml").write_text(protocol_of(decoder, DATA / f"{subject}R03.edf", folder) + TRIALS)
        test = DATA / f"{subject}R07.edf"
        summary = cortiloop("replay", test, "--protocol", folder / "p.yaml", "--out", folder / "s")
        steps = settled_steps(folder / "s/decisions.csv")
    auc = roc_auc_score([step["phase"] == "move" for step in steps], [float(step["score"]) for step in steps])
    rest = [step["intent"] == "1" for step in steps if step["phase"] == "rest" and int(step["trial"]) > 1]
    return Result(auc, summary["vpt"], float(numpy.mean(rest)))


def main() -> None:
    print("| Decoder | AUC: " + " | ".join(SUBJECTS) + " | Mean | VPT (false): " + " | ".join(SUBJECTS) + " | Mean |")
    print("|---" * (3 + 2 * len(SUBJECTS)) + "|")
    for decoder in sys.argv[1:] or DECODERS:
        results = [measure(decoder, subject) for subject in SUBJECTS]
        results.append(Result(*numpy.mean(results, axis=0)))
        cells = [f"{one.auc:.3f}" for one in results] + [f"{one.vpt:.2f} ({one.false_rate:.0%})" for one in results]
        print(f"| {decoder} | " + " | ".join(cells) + " |", flush=True)


if __name__ == "__main__":
    main()
