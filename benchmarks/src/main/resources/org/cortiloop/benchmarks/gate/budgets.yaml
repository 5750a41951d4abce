# What `cortiloop gate` holds the loop to. docs/performance.md explains each figure.

# By vector width in bits; 0 is the scalar kernels.
kernels:
  512: {fit: 0.0666, fitAndSpectrum: 0.333, lowPassedFit: 0.4, wholeStep: 0.12, medianToFloor: 2, p99ToFloor: 4}
  256: {fit: 0.12, fitAndSpectrum: 0.65, lowPassedFit: 0.7, wholeStep: 0.2, medianToFloor: 2.5, p99ToFloor: 4}
  128: {fit: 0.2, fitAndSpectrum: 1.2, lowPassedFit: 1.3, wholeStep: 0.3, medianToFloor: 3, p99ToFloor: 5}
  0: {fit: 0.2, fitAndSpectrum: 3.5, lowPassedFit: 2, wholeStep: 0.4, medianToFloor: 4, p99ToFloor: 8}

bytesPerStep: 0
p99ShareOfStep: 0.1
triggerMs: 0.2

# Noise only ever adds time, so a check holds if it holds in one of this many attempts.
attempts: 4
