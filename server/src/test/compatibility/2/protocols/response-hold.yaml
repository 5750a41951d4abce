paradigm: response-hold
participant: simulated
amplifier: {driver: simulated, rateHz: 250, speed: 1}
loop: {warmUp: false, staleMs: 2000, bufferS: 60}
hold: {model: ../trained/intensity.json, targetMa: 4, pulses: 4}
stimulation:
  stimulator: {driver: simulated, loadMs: 20}
  electrode: {output: 1, diameterMm: 4}
  pulse: {amplitudeMa: 6, phaseUs: 200}
  rateHz: 2
  blanking: {marker: R1}
  limits: {maxAmplitudeMa: 6, maxRateHz: 2, maxSessionChargeUc: 200, maxDataAgeMs: 2000}
