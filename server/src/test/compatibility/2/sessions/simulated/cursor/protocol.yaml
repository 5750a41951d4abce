version: 1
paradigm: cursor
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
bci2000StartUp: false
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
features:
  channels: [G44]
  bandsHz: [[19, 23]]
  windowMs: 500
  stepMs: 40
  order: 16
  scale: log
  detrend: mean
  taper: rectangular
  pointsPerBand: 15
  foldBands: false
control:
  smoothingMs: 0
  bufferS: 9
  updateWhen: "Feedback == 0"
  states: []
  "y": {weights: {G44: [1]}, gain: 1, adapt: offset-and-gain}
cursor:
  start: [50, 50]
  width: 10
  shape: round
  travelS: 2
targets: [{at: [50, 96], size: [100, 8], cued: true}, {at: [50, 4], size: [100, 8], cued: true}]
trials:
  count: 3
  leadInS: 1
  targetS: 0.5
  maxMoveS: 1.5
  resultS: 0.3
  restS: 0.3
  sequence: []
  anyTarget: false
  fromMarkers: false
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
