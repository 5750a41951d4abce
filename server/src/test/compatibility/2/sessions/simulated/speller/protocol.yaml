version: 1
paradigm: p300-speller
participant: simulated
amplifier:
  driver: simulated
  patient: grid
  contacts: 64
  rateHz: 125
  skill: 0.8
  reactionMs: 300
  mainsHz: 50
  artefactUvPerMa: 2000
  excitability: 1
  driftPerMinute: 0
  seed: 1
  speed: 5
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
speller:
  mode: copy
  text: HI
  matrix: [[A, B, C], [D, E, F], [G, H, I]]
  types: {}
  repetitions: 4
  minRepetitions: 2
  minimumEvidence: 0
  accumulateEvidence: false
  leadInS: 1
  beforeS: 1
  afterS: 0.5
flashes:
  durationMs: 100
  gapMs: [75]
classifier:
  model: classifier.model
  weights: []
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
