# yaml-language-server: $schema=../../../protocol.schema.json
# Walter et al. (2012), "A brain-computer interface for chronic pain patients using epidural ECoG and visual feedback".
# The screening, from which the feedback's channels and band are chosen. See docs/screening.md.
#   cortiloop run walter-2012-screening.yaml --start --out screening
#   cortiloop screen screening --write-protocol mine.yaml
paradigm: screening
participant: simulated
amplifier: {driver: simulated}    # the paper's: a BrainAmp at 1 kHz
trials: {count: 30, cueS: 4, moveS: 2, holdS: 2, restS: 4}
