# yaml-language-server: $schema=../../../protocol.schema.json
# Gunduz et al. (2007), "Echo State Networks for Motor Control of Human ECoG Neuroprosthetics".
# Without a model the patient follows a guide. Train on that, then name the model below. See docs/trajectory.md.
#   cortiloop run gunduz-2007-trajectory.yaml --start --out reaching
#   cortiloop train esn reaching --model reaching.model --preset paper-leaky
paradigm: trajectory
participant: simulated
amplifier: {driver: simulated, patient: reaching}    # the paper's: a Pentusa, 32 channels at 12,207 Hz
task: {kind: both, trials: 60}
#decoder: {model: reaching.model}
