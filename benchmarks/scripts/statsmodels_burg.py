"""Times statsmodels' Burg fit of order 16 on the windows in a text file, one window to a line."""

import sys
import timeit

import numpy
from statsmodels.regression.linear_model import burg


def main(path: str) -> None:
    windows = numpy.loadtxt(path)
    best_s = min(timeit.repeat(lambda: [burg(window, 16) for window in windows], number=1, repeat=30))
    print(f"statsmodels: {best_s / len(windows) * 1e6:.1f} us for the fit of one channel")


if __name__ == "__main__":
    main(sys.argv[1])
