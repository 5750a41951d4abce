# yaml-language-server: $schema=../../../protocol.schema.json
# Walter et al. (2013), "Decoding stimulation intensity from evoked ECoG activity using support vector regression".
# These currents and limits suit the simulated patient, and are no advice for a real one. See docs/safety.md and docs/intensity.md.
#   cortiloop run walter-2013-intensity.yaml --start --arm-simulated --out sweep
#   cortiloop train intensity sweep --model sweep.model --intensities 1,3,5,8 --tuning span-bound
#   cortiloop evaluate sweep.model sweep --intensities 2,4,6,7
paradigm: intensity-sweep
participant: simulated
amplifier: {driver: simulated, rateHz: 5000}
sweep: {intensitiesMa: [1, 2, 3, 4, 5, 6, 7, 8], repeats: 100}
stimulation:
  stimulator: {driver: simulated}
  electrode: {output: 1, diameterMm: 4}
  pulse: {amplitudeMa: 8, phaseUs: 240, first: anodic}
  rateHz: 1
  blanking: {marker: R1}
  limits: {maxAmplitudeMa: 8, maxRateHz: 2, maxSessionChargeUc: 2000}
