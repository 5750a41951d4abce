# yaml-language-server: $schema=../../../protocol.schema.json
# Kaur, Shih and Krusienski, "Modeling the Electroencephalogram Using Intracranial Signals".
# Copy spelling. The paper records it once from the scalp and once from the cortex. The simulated patient has only a cap,
# so here some scalp channels stand in for the contacts. See docs/erp-model.md and docs/speller.md.
#   cortiloop run kaur-speller.yaml --start --out spelling
#   cortiloop train erp-model spelling --model erp.model --inputs Cz,P3,P4 --targets Pz
#   cortiloop train p300 spelling --model p300.model --method stepwise
paradigm: p300-speller
participant: simulated
amplifier: {driver: simulated, patient: spelling}    # the paper's: g.USBamps at 1200 Hz
speller: {mode: copy, text: BRAINWAVES, repetitions: 15}
flashes: {durationMs: 100, gapMs: 75}
#classifier: {model: p300.model}
