paradigm: left-right
participant: simulated
amplifier: {driver: simulated, rateHz: 125, speed: 5}
loop: {warmUp: false, staleMs: 2000, bufferS: 60}
trials: {count: 2, moveS: 2, restS: 0.5, leadInS: 1}
classifier: {model: ../trained/eegnet.json}
