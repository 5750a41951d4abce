"""Times the screening's permutation test against a NumPy matrix-product version, on the same numbers.

Build first, with ./cortiloop --version. The exit status is 1 if Cortiloop is slower or finds another threshold.
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy
from threadpoolctl import threadpool_info

ROOT = Path(__file__).resolve().parents[2]
FEATURES, TRIALS, SHUFFLES = 96 * 200, 60, 100_000


def numpy_run(features: numpy.ndarray, dtype: type, block: int) -> tuple[float, float]:
    """Returns the seconds and the threshold."""
    start = time.perf_counter()
    centred = features - features.mean(axis=1, keepdims=True)
    unit: numpy.ndarray = numpy.ascontiguousarray((centred / numpy.linalg.norm(centred, axis=1)[:, None]).T, dtype)
    labels = numpy.where(numpy.arange(TRIALS) < TRIALS // 2, 1, -1) / numpy.sqrt(TRIALS)
    shuffled: numpy.ndarray = numpy.random.default_rng(1).permuted(numpy.tile(labels, (SHUFFLES, 1)), axis=1)
    shuffled = shuffled.astype(dtype)
    product: numpy.ndarray = numpy.empty((block, FEATURES), dtype)
    maxima = numpy.empty(SHUFFLES)
    for first in range(0, SHUFFLES, block):
        numpy.matmul(shuffled[first:first + block], unit, out=product)
        maxima[first:first + block] = numpy.maximum(product.max(axis=1), -product.min(axis=1))
    threshold = float(numpy.quantile(maxima ** 2, 0.99))
    return time.perf_counter() - start, threshold


def cortiloop_runs(features: numpy.ndarray) -> list[tuple[float, float]]:
    builds = ROOT / ".builds"
    jars = builds / (builds / "current").read_text().strip() / "*"
    with tempfile.NamedTemporaryFile() as file:
        features.astype(">f8").tofile(file.name)
        output = subprocess.run(
            ["java", f"@{ROOT / 'deploy' / 'jvm.options'}", "-cp", str(jars),
             "org.cortiloop.benchmarks.workload.PermutationWorkload", file.name, str(TRIALS), str(SHUFFLES)],
            check=True, stdout=subprocess.PIPE, text=True).stdout
    return [(float(line.split()[0]), float(line.split()[1])) for line in output.splitlines()]


def main() -> int:
    features = numpy.random.default_rng(0).standard_normal((FEATURES, TRIALS))
    for pool in threadpool_info():
        print(f"{pool['internal_api']} {pool['version']}, {pool.get('architecture')}, {pool['num_threads']} threads")
    theirs = {f"NumPy {dtype.__name__}, blocks of {block}": numpy_run(features, dtype, block)
              for dtype, block in [(numpy.float64, 200), (numpy.float32, 50), (numpy.float32, 200),
                                   (numpy.float32, 1000)]}
    cold, *warm = cortiloop_runs(features)
    for name, (seconds, threshold) in {**theirs, "Cortiloop, cold": cold, "Cortiloop, warm": min(warm)}.items():
        print(f"{name:32}{seconds:6.2f} s   threshold {threshold:.4f}")
    best_s, their_threshold = min(theirs.values())
    print(f"A cold Cortiloop takes {cold[0] / best_s:.2f} times as long as NumPy at its best.")
    return 0 if cold[0] <= best_s and abs(cold[1] - their_threshold) < 0.005 else 1


if __name__ == "__main__":
    sys.exit(main())
