paradigm: screening
participant: simulated
amplifier: {driver: simulated, rateHz: 125, speed: 5}
loop: {warmUp: false, staleMs: 2000, bufferS: 60}
trials: {count: 6, cueS: 0, moveS: 2, holdS: 0, restS: 2, leadInS: 1}
