version: 1
paradigm: intensity-sweep
participant: simulated
amplifier:
  driver: simulated
  patient: grid
  contacts: 64
  rateHz: 250
  skill: 0.8
  reactionMs: 300
  mainsHz: 50
  artefactUvPerMa: 2000
  excitability: 1
  driftPerMinute: 0
  seed: 1
  speed: 1
  trouble: {kind: none, fromS: 20, channels: []}
  handResponse: 0
signal:
  reference: none
  neighbours: {}
  badChannels: []
  filterOrder: 4
  notchHz: []
  flatMs: 100
  flatUv: 0
  derived: {}
  alignment: {}
sweep:
  intensitiesMa: [1, 2, 4, 6]
  repeats: 5
seed: 1
feedback:
  consecutive: 5
  trackFalseRate: false
  udp: []
  player: {hand: right, openingS: 4, sound: true, goText: Go, relaxText: Relax, readyText: "Get ready", holdText: Hold, baselineText: "Rest, eyes open", waitText: "Please wait", pausedText: Paused, photodiode: false}
loop:
  waiting: inline
  threads: 0
  warmUp: false
  recording: true
  staleMs: 2000
  bufferS: 60
  giveUpS: 10
watch:
  enabled: true
stimulation:
  stimulator: {driver: simulated, loadMs: "20"}
  policy: while-on
  electrode: {output: 1, diameterMm: 4}
  pulse: {amplitudeMa: 6, phaseUs: 200, gapUs: 0, first: cathodic, count: 1}
  rateHz: 2
  refractoryMs: 0
  rampStimuli: 1
  falseRateAtRest: 0.1
  trackFalseRate: false
  feature: 1
  blanking: {ms: 20, marker: R1, leadMs: 3, responseMs: 10}
  limits: {maxAmplitudeMa: 6, maxRateHz: 2, maxSessionChargeUc: 200, maxDensityUcPerCm2: 30, maxShannonK: 1.5, maxDataAgeMs: 2000, maxRunS: 10}
