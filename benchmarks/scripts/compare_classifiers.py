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
from statistics import fmean as mean
from typing import NamedTuple

import numpy
from sklearn.metrics import roc_auc_score

ROOT = Path(__file__).resolve().parents[2]
DATA = ROOT.parent / "shared/data/motor"
SUBJECTS = ["S001", "S003", "S007"]
BAND = "single band"
DECODERS = [BAND, "lda", "svm", "tangent", "tangent --window-ms 500", "tangent --recentre-s 0", "eegnet"]
CONSECUTIVE = 5
TRIALS = "trials: {moveMarkers: [T1, T2], restMarkers: [T0]}\nfeedback: {falseRateAtRest: 0.1}\n"


class Result(NamedTuple):
    auc: float
    vpt: float
    false_rate: float
    exact_vpt: float


class Step(NamedTuple):
    trial: int
    moving: bool
    settled: bool
    score: float
    value: float
    intent: bool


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


def steps_of(decisions: Path) -> list[Step]:
    """A step is settled if it is valid, and lies at least 1 s into its phase."""
    steps, phase, began, trial = [], "", 0.0, 0
    with decisions.open() as file:
        for row in csv.DictReader(file):
            if row["phase"] != phase:
                phase, began = row["phase"], float(row["time_s"])
                trial += phase == "move"
            settled = row["valid"] == "1" and float(row["time_s"]) - began >= 0.98
            steps.append(
                Step(trial, phase == "move", settled, float(row["score"]), float(row["value"]), row["intent"] == "1"))
    return steps


def switched(steps: list[Step], threshold: float) -> list[bool]:
    states, on, against = [], False, 0
    for step in steps:
        against = 0 if (step.value > threshold) == on else against + 1
        if against == CONSECUTIVE:
            on, against = not on, 0
        states.append(on)
    return states


def false_rate(steps: list[Step], intents: list[bool]) -> float:
    return mean(on for step, on in zip(steps, intents) if step.settled and not step.moving and step.trial > 1)


def exact_vpt(steps: list[Step]) -> float:
    """With the lowest fixed threshold that, in hindsight, keeps false feedback to 10%."""
    threshold = next(t for t in numpy.arange(-1, 9, 0.005) if false_rate(steps, switched(steps, t)) <= 0.1)
    return mean(
        mean(switched([step for step in steps if step.moving and step.trial == trial], threshold))
        for trial in range(2, steps[-1].trial + 1))


def measure(decoder: str, subject: str) -> Result:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "p.yaml").write_text(protocol_of(decoder, DATA / f"{subject}R03.edf", folder) + TRIALS)
        test = DATA / f"{subject}R07.edf"
        summary = cortiloop("replay", test, "--protocol", folder / "p.yaml", "--out", folder / "s")
        steps = steps_of(folder / "s/decisions.csv")
    settled = [step for step in steps if step.settled]
    auc = roc_auc_score([step.moving for step in settled], [step.score for step in settled])
    return Result(auc, summary["vpt"], false_rate(steps, [step.intent for step in steps]), exact_vpt(steps))


def main() -> None:
    print("| Decoder | AUC | VPT at exactly 10% | VPT live (false feedback) |\n|---|---|---|---|")
    for decoder in sys.argv[1:] or DECODERS:
        results = [measure(decoder, subject) for subject in SUBJECTS]
        results.append(Result(*numpy.mean(results, axis=0)))
        columns = [[f"{one.auc:.3f}", f"{one.exact_vpt:.2f}", f"{one.vpt:.2f} ({one.false_rate:.0%})"]
                   for one in results]
        cells = [f"{', '.join(column[:-1])}; **{column[-1]}**" for column in zip(*columns)]
        print(f"| {decoder} | " + " | ".join(cells) + " |", flush=True)


if __name__ == "__main__":
    main()
