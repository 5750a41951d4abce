# yaml-language-server: $schema=../../../protocol.schema.json
# Walter et al. (2012), "A brain-computer interface for chronic pain patients using epidural ECoG and visual feedback".
# The feedback, with the paper's scale and baseline in place of our defaults. See docs/method.md.
#   cortiloop run walter-2012-feedback.yaml --start --out feedback
#   cortiloop report feedback
paradigm: motor-feedback
participant: simulated
amplifier: {driver: simulated}    # the paper's: a BrainAmp at 1 kHz
features:
  channels: [G36, G37]
  bandsHz: [[13, 19]]             # patient P0's; patient S had 130 to 145 Hz, where power rises and the weight is 1
  windowMs: 500
  stepMs: 40
  order: 16
  scale: power
classifier: {weights: -1}
normalizer: {baseline: movement, phases: 3}
feedback: {consecutive: 5}
trials: {count: 10, moveS: 4, restS: 5}
