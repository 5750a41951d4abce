# yaml-language-server: $schema=../../../protocol.schema.json
# Haugland et al., "Explainable Deep Learning for Arm Classification During Deep Brain Stimulation".
# Without a model the run only cues the arms. Train on that, then name the model below. See docs/eegnet.md.
#   cortiloop run haugland-left-right.yaml --start --out arms
#   cortiloop train eegnet arms --model arms.model --band-hz full
#   cortiloop explain arms.model arms
paradigm: left-right
participant: simulated
amplifier: {driver: simulated, patient: tremor}    # the paper's: a DSI-7 at 300 Hz
trials: {count: 40, moveS: 4, restS: 3}
#classifier: {model: arms.model}
