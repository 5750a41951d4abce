"""Trains EEGNet with Cortiloop and with PyTorch on the same runs, and compares accuracy on another run, and time.

The recordings are PhysioNet's, in ../shared/data/motor. PyTorch gets them through MNE and SciPy, so the two share no
code. The exit status is 1 if Cortiloop is less accurate, not twice as fast, or above chance with shuffled labels.
"""

import argparse
import json
import resource
import shlex
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, NamedTuple

import mne
import numpy
import torch
from scipy import signal

from eegnet_reference import ROOT, EegNet

RATE, STEPS_A_SECOND, BATCH, BATCHES = 160, 25, 16, 8
FOLDS = 2
# Means that differ by less than this, or by less than two standard errors, count as level.
LEVEL = 0.02


class Task(NamedTuple):
    name: str
    training: list[str]
    test: str
    classes: dict[str, list[str]]


class Run(NamedTuple):
    """Channels by samples, and each trial's first sample, end and class."""

    values: numpy.ndarray
    trials: list[tuple[int, int, int]]


TASKS = [Task("S007, left against right", ["S007R03"], "S007R07", {"right": ["T2"], "left": ["T1"]}),
         Task("S001, movement against rest", ["S001R03", "S001R07"], "S001R11", {"move": ["T1", "T2"], "rest": ["T0"]})]


def read(path: Path, task: Task) -> Run:
    raw = mne.io.read_raw_edf(path, verbose="error")
    strip = raw.get_data()[:21] * 1e6
    sections = numpy.vstack([signal.butter(4, 5, "highpass", fs=RATE, output="sos"),
                             signal.butter(4, 70, "lowpass", fs=RATE, output="sos"),
                             *(numpy.concatenate(signal.iirnotch(hz, 30, RATE)) for hz in (50, 60))])
    cues = [round(onset * RATE) for onset in raw.annotations.onset] + [strip.shape[1]]
    trials = [(cue, min(cue + round(note["duration"] * RATE), later), label)
              for note, cue, later in zip(raw.annotations, cues, cues[1:])
              for label, markers in enumerate(task.classes.values()) if note["description"] in markers]
    return Run(signal.sosfilt(sections, strip - strip.mean(axis=0)).astype(numpy.float32), trials)


def pytorch(training: list[Run], test: Run, epochs: int, seed: int) -> tuple[float, float]:
    """Returns the accuracy, and the processor seconds of the training loop alone."""
    torch.manual_seed(seed)
    random = numpy.random.default_rng(seed)
    powers = [(run.values[:, cue:end] ** 2).mean(axis=1) for run in training for cue, end, _ in run.trials]
    sigma = numpy.sqrt(numpy.median(powers, axis=0))[:, None]
    scaled = [Run(run.values / sigma, run.trials) for run in training]
    windows = [[run.values[:, first:first + RATE] for run in scaled for cue, end, own in run.trials if own == label
                for first in range(cue, end - RATE + 1)] for label in (0, 1)]
    net = EegNet(len(sigma), RATE, 64, 0.5)
    adam = torch.optim.Adam(net.parameters(), lr=1e-3, eps=1e-7)
    labels = torch.arange(BATCH) % 2
    start = time.process_time()
    for _ in range(epochs * BATCHES):
        batch = torch.from_numpy(numpy.stack([windows[i % 2][random.integers(len(windows[i % 2]))]
                                              for i in range(BATCH)]))
        adam.zero_grad()
        torch.nn.functional.cross_entropy(net(batch + 0.01 * torch.randn_like(batch)), labels).backward()
        adam.step()
        net.limit_norms()
    seconds = time.process_time() - start
    step_ends = -(-numpy.arange(test.values.shape[1]) * RATE // STEPS_A_SECOND)
    right = []
    with torch.no_grad():
        for cue, end, label in test.trials:
            steps = [test.values[:, last - RATE:last] / sigma for last in step_ends if cue + RATE <= last <= end]
            right += (net.eval()(torch.from_numpy(numpy.stack(steps))).argmax(dim=1) == label).tolist()
    return float(numpy.mean(right)), seconds


def command(launcher: str, *words: object) -> tuple[dict[str, Any], float]:
    """Returns what it printed, and all its processor seconds."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run([*shlex.split(launcher), *map(str, words), "--json"], capture_output=True, text=True)
    if done.returncode != 0:
        sys.exit(done.stderr)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return json.loads(done.stdout), after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def train(options: argparse.Namespace, files: list[Path], classes: dict[str, list[str]], seed: int,
          model: Path) -> tuple[dict[str, Any], float]:
    flags = [word for name, markers in classes.items() for word in ("--class", f"{name}={','.join(markers)}")]
    return command(options.launcher, "train", "eegnet", *files, *flags, "--model", model, "--seed", seed,
                   "--epochs", options.epochs, "--folds", FOLDS, "--threads", 1)


def shuffled(files: list[Path], runs: list[Run], seed: int, folder: Path) -> list[Path]:
    """Links to the files, beside tables whose markers 'class 0' and 'class 1' are the trials' classes in any order."""
    random = numpy.random.default_rng(seed)
    links = [folder / f"{seed}-{file.name}" for file in files]
    for link, file, run in zip(links, files, runs):
        link.symlink_to(file.resolve())
        labels = random.permutation([label for _, _, label in run.trials])
        rows = [f"{cue / RATE},{(end - cue) / RATE},class {label}\n"
                for (cue, end, _), label in zip(run.trials, labels)]
        (folder / f"{link.stem}_events.csv").write_text("onset,duration,label\n" + "".join(rows))
    return links


def mean_and_error(values: Any) -> tuple[float, float]:
    return float(numpy.mean(values)), float(numpy.std(values, ddof=1) / len(values) ** 0.5)


def compare(task: Task, options: argparse.Namespace, folder: Path) -> bool:
    files = [options.data / f"{name}.edf" for name in task.training]
    test_file, model = options.data / f"{task.test}.edf", folder / "model.json"
    runs, test = [read(file, task) for file in files], read(test_file, task)
    print(f"{task.name}\nseed  Cortiloop    PyTorch   shuffled   seconds a network: Cortiloop, PyTorch")
    rows = []
    for seed in range(1, options.seeds + 1):
        _, seconds = train(options, files, task.classes, seed, model)
        ours = command(options.launcher, "evaluate", model, test_file)[0]["accuracy"]
        theirs, their_seconds = pytorch(runs, test, options.epochs, seed)
        chance = train(options, shuffled(files, runs, seed, folder), {"a": ["class 0"], "b": ["class 1"]}, seed,
                       model)[0]["accuracy"]
        # The whole command counts, Java's start included. It trains a network for each fold, and the model.
        rows.append([ours, theirs, chance, seconds / (FOLDS + 1), their_seconds])
        print(f"{seed:4}" + "".join(f"{value:11.3f}" for value in rows[-1]), flush=True)
    means, errors = zip(*map(mean_and_error, zip(*rows)))
    print("mean" + "".join(f"{value:11.3f}" for value in means))
    print("s.e." + "".join(f"{value:11.3f}" for value in errors))
    print(f"Cortiloop is {means[4] / means[3]:.1f} times as fast.\n")
    level = means[1] - means[0] < max(LEVEL, 2 * numpy.hypot(errors[0], errors[1]))
    return level and means[4] >= 2 * means[3] and means[2] - 0.5 < max(LEVEL, 2 * errors[2])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=5, choices=range(2, 101), metavar="N")
    parser.add_argument("--epochs", type=int, default=100)
    parser.add_argument("--data", type=Path, default=ROOT.parent / "shared" / "data" / "motor")
    parser.add_argument("--launcher", default=shlex.quote(str(ROOT / "cortiloop")))
    options = parser.parse_args()
    torch.set_num_threads(1)
    subprocess.run([*shlex.split(options.launcher), "--version"], check=True)
    print(f"PyTorch {torch.__version__}; one thread each, {options.epochs} epochs\n")
    with tempfile.TemporaryDirectory() as folder:
        return 0 if all([compare(task, options, Path(folder)) for task in TASKS]) else 1


if __name__ == "__main__":
    sys.exit(main())
